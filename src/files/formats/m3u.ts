import { unescape as percentDecoded } from 'node:querystring';
import { fold } from '../../music/names.ts';
import type { Line } from '../bytes/lines.ts';
import { linkOf } from '../cells/links.ts';
import { splitGenres } from '../cells/lists.ts';
import { clean, NO_DASH, rejected, splitAtDash, toRow } from '../cells/row.ts';
import { firstItems, shareOf, shownRows } from '../sampling.ts';
import type { FileLimits, FileRow, FormatReader } from '../types.ts';

interface M3uItem {
  line: number;
  /** The name that a player shows. */
  label: string;
  length: string;
  location: string;
  artist: string;
  title: string;
  album: string;
  genre: string;
  year: string;
  cover: string;
}

const NOTHING: M3uItem = {
  line: 0,
  label: '',
  length: '',
  location: '',
  artist: '',
  title: '',
  album: '',
  genre: '',
  year: '',
  cover: '',
};
const INFO = /^#EXTINF: ?([^ ,]*)(?:[^,"]|"[^"]*")*,?(.*)$/i;
const TAGS: Record<string, 'artist' | 'album' | 'genre'> = { ART: 'artist', ALB: 'album', GENRE: 'genre' };
const IMAGE = /^#EXT(?:IMG|ALBUMARTURL): ?(https?:.*)$/i;
const AUDIO_FILE = /\.(mp3|m4[abp]|flac|ogg|opus|wav|aiff?|aac|wma|ape|mp4)$/i;

export const isM3u = (lines: string[]): boolean =>
  lines.slice(0, 20).some((line) => /^\s*#EXT(M3U|INF:|VDJ:)/i.test(line)) ||
  shareOf(lines, (line) => AUDIO_FILE.test(line.trim()) && !/[\t|;]|,\S/.test(line)) > 0.8;

async function* entriesOf(batches: AsyncIterable<Line[]>): AsyncIterable<M3uItem[]> {
  let entry = { ...NOTHING };
  for await (const batch of batches) {
    const entries: M3uItem[] = [];
    const finish = () => {
      entries.push(entry);
      entry = { ...NOTHING };
    };
    for (const line of batch) {
      const text = clean(line.text);
      const info = INFO.exec(text);
      const [, tag = '', value = ''] = /^#EXT(ART|ALB|GENRE):(.*)$/.exec(text) ?? [];
      // Outside an entry, a picture may be the playlist's own.
      if (entry.line > 0 || entry.album) entry.cover ||= IMAGE.exec(text)?.[1] ?? '';
      if (info) {
        if (entry.line > 0) finish();
        Object.assign(entry, { line: line.number, length: info[1], label: info[2]?.trim() });
      } else if (TAGS[tag]) entry[TAGS[tag]] = value.trim();
      else if (text.startsWith('#EXTVDJ:')) Object.assign(entry, virtualDjTags(text));
      else if (text !== '' && (text[0] !== '#' || AUDIO_FILE.test(text))) {
        Object.assign(entry, { line: entry.line || line.number, location: text });
        finish();
      }
    }
    yield entries;
  }
  if (entry.line > 0) yield [entry];
}

function virtualDjTags(text: string): Partial<M3uItem> {
  const tag = (name: string) =>
    new RegExp(`<${name}>([^<]*)`).exec(text)?.[1]?.replaceAll('&amp;', '&').trim() ?? '';
  return { artist: tag('artist'), title: tag('title'), length: tag('songlength'), year: tag('year') };
}

const pathOf = (location: string): string[] =>
  (/^\w+:\/\//.test(location) ? clean(percentDecoded(location)) : location).split(/[/\\]/);

function splitAtLastDash(label: string): { artist: string; title: string } | null {
  const dash = label.lastIndexOf(' - ');
  return dash < 0 ? null : { artist: label.slice(dash + 3), title: label.slice(0, dash) };
}

/** Apple's players write "Title - Artist", which shows in paths of the form Artist/Album/Title. */
function hasTitleFirst({ label, location }: M3uItem): boolean {
  const names = splitAtLastDash(label);
  const [file = '', , folder = ''] = pathOf(location).map(fold).reverse();
  return names !== null && folder === fold(names.artist) && file.includes(fold(names.title).slice(0, 10));
}

function namesOf(entry: M3uItem, titleFirst: boolean): { artist: string; title: string } | null {
  const { artist, title, label } = entry;
  if (artist && title) return { artist, title };
  if (artist && label.startsWith(`${artist} - `)) return { artist, title: label.slice(artist.length + 3) };
  const labelled = titleFirst ? splitAtLastDash(label) : splitAtDash(label);
  if (labelled) return labelled;
  if (artist && label) return { artist, title: label };
  const file = pathOf(entry.location).at(-1) ?? '';
  if (!AUDIO_FILE.test(file)) return null;
  return splitAtDash(
    file
      .replace(AUDIO_FILE, '')
      .replaceAll('_', ' ')
      .replace(/^(\d{1,3}(\. | - )|0\d+ )/, ''),
  );
}

export async function openM3u(lines: () => AsyncIterable<Line[]>, limits: FileLimits): Promise<FormatReader> {
  const sample = await firstItems(entriesOf(lines()), 200);
  const titleFirst = shareOf(sample, hasTitleFirst) > 0.3;

  function read(entry: M3uItem): FileRow {
    const text = entry.label || entry.location;
    const names = namesOf(entry, titleFirst);
    if (!names) return rejected(entry.line, NO_DASH, text);
    const { album, length, genre, location, year, cover } = entry;
    const found = {
      ...names,
      album,
      length,
      year,
      cover,
      genres: splitGenres(genre),
      musicFile: linkOf(location, 'file'),
    };
    return toRow(entry.line, found, limits, () => text);
  }

  return {
    layout: {
      summary: 'M3U playlist',
      headers: [],
      columns: {},
      sample: shownRows(sample.map((entry) => [entry.label || entry.location])),
      notes: titleFirst ? ['Entries were read as "Title - Artist", judging by their paths.'] : [],
    },
    async *rows() {
      for await (const batch of entriesOf(lines())) yield batch.map(read);
    },
  };
}
