import type { Line } from '../bytes/lines.ts';
import { clean } from '../cells/row.ts';
import { AUDIO_FILE } from '../locations.ts';
import { shareOf } from '../sampling.ts';
import { openEntries, type PlayerEntry } from './entries.ts';
import type { Format } from './format.ts';

const INFO = /^#EXTINF: ?([^ ,]*)(?:[^,"]|"[^"]*")*,?(.*)$/i;
const TAGS: Record<string, 'artist' | 'album' | 'genre'> = { ART: 'artist', ALB: 'album', GENRE: 'genre' };
const IMAGE = /^#EXT(?:IMG|ALBUMARTURL): ?(https?:.*)$/i;

function isM3u(lines: string[]): boolean {
  if (lines.slice(0, 20).some((line) => /^\s*#EXT(M3U|INF:|VDJ:)/i.test(line))) return true;
  const paths = lines.filter((line) => line[0] !== '#');
  return shareOf(paths, (line) => AUDIO_FILE.test(line.trim()) && !/[\t|;]|,\S/.test(line)) > 0.8;
}

async function* entriesOf(batches: AsyncIterable<Line[]>): AsyncIterable<PlayerEntry[]> {
  let entry: PlayerEntry = { line: 0 };
  for await (const batch of batches) {
    const entries: PlayerEntry[] = [];
    const finish = () => {
      entries.push(entry);
      entry = { line: 0 };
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

function virtualDjTags(text: string): Partial<PlayerEntry> {
  const tag = (name: string) =>
    new RegExp(`<${name}>([^<]*)`).exec(text)?.[1]?.replaceAll('&amp;', '&').trim() ?? '';
  return { artist: tag('artist'), title: tag('title'), length: tag('songlength'), year: tag('year') };
}

/** With or without its tags: a list of bare paths is one too. */
export const m3u: Format = {
  extensions: ['m3u', 'm3u8'],
  open: ({ sample, lines, options }) =>
    isM3u(sample.map(({ text }) => text))
      ? openEntries('M3U playlist', () => entriesOf(lines()), options.limits)
      : null,
};
