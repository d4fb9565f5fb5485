import { unescape as percentDecoded } from 'node:querystring';
import { parseTrackId } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import { WHAT_IS_READ } from '../bytes/binary.ts';
import type { TextSource } from '../bytes/encoding.ts';
import type { Unit } from '../cells/lengths.ts';
import { linkOf } from '../cells/links.ts';
import { splitGenres } from '../cells/lists.ts';
import { clean, toRow } from '../cells/row.ts';
import type { ColumnRole } from '../layout.ts';
import { firstItems, shownRows } from '../sampling.ts';
import type { FileLimits, FileRow, FormatReader } from '../types.ts';
import { walkXml, type XmlElement } from './xml-walk.ts';

interface XmlFormat {
  summary: string;
  /** A track's element, after its parent. */
  track: string;
  unit: Unit;
  /** A file's name is percent-encoded. */
  hasUris?: true;
  /** By the name of a child element, a plist's key, or `element@attribute`. */
  fields: Record<string, ColumnRole | 'id'>;
}

/** By root element. */
const FORMATS: Record<string, XmlFormat> = {
  playlist: {
    summary: 'XSPF playlist',
    track: 'trackList/track',
    hasUris: true,
    unit: 'milliseconds',
    fields: {
      creator: 'artist',
      title: 'title',
      album: 'album',
      duration: 'length',
      location: 'link',
      identifier: 'id',
    },
  },
  plist: {
    summary: 'Apple Music or iTunes library',
    track: 'dict/dict',
    unit: 'milliseconds',
    fields: {
      Artist: 'artist',
      Name: 'title',
      Album: 'album',
      Genre: 'genre',
      'Total Time': 'length',
      Location: 'link',
    },
  },
  DJ_PLAYLISTS: {
    summary: 'Rekordbox collection',
    track: 'COLLECTION/TRACK',
    unit: 'seconds',
    fields: {
      'TRACK@Artist': 'artist',
      'TRACK@Name': 'title',
      'TRACK@Album': 'album',
      'TRACK@Genre': 'genre',
      'TRACK@TotalTime': 'length',
      'TRACK@Location': 'link',
    },
  },
  NML: {
    summary: 'Traktor collection',
    track: 'COLLECTION/ENTRY',
    unit: 'seconds',
    fields: {
      'ENTRY@ARTIST': 'artist',
      'ENTRY@TITLE': 'title',
      'ALBUM@TITLE': 'album',
      'INFO@GENRE': 'genre',
      'INFO@PLAYTIME': 'length',
      'LOCATION@FILE': 'link',
    },
  },
  VirtualDJ_Database: {
    summary: 'VirtualDJ database',
    track: 'VirtualDJ_Database/Song',
    unit: 'seconds',
    fields: {
      'Tags@Author': 'artist',
      'Tags@Title': 'title',
      'Tags@Album': 'album',
      'Tags@Genre': 'genre',
      'Infos@SongLength': 'length',
      'Song@FilePath': 'link',
    },
  },
};

function rowsOf(source: TextSource, format: XmlFormat, limits: FileLimits): AsyncIterable<FileRow[]> {
  const fields = new Map(Object.entries(format.fields));
  const isTrack = (element?: XmlElement) => `${element?.parent?.name}/${element?.name}` === format.track;
  let values: Partial<Record<ColumnRole | 'id', string>> = {};
  let key: string | null = null;
  const keep = (name: string, text: string) => {
    const field = fields.get(name);
    if (field) values[field] ||= clean(text);
  };
  return walkXml(source.chunks(), limits, (element) => {
    if (!isTrack(element) && !isTrack(element.parent)) return undefined;
    keep(key ?? element.name, element.text);
    key = element.name === 'key' ? element.text : null;
    for (const [name, text] of Object.entries(element.attributes)) keep(`${element.name}@${name}`, text);
    if (!isTrack(element) || Object.keys(values).length === 0) return undefined;
    const { artist = '', title = '', album = '', genre = '', length = '', link = '', id = '' } = values;
    values = {};
    const found = {
      ...{ artist, title, album, length, genres: splitGenres(genre), lengthStyle: { unit: format.unit } },
      musicFile: linkOf(format.hasUris && !link.includes('://') ? clean(percentDecoded(link)) : link, 'file'),
      id: parseTrackId(id.replace(/^urn:uuid:/, '')),
    };
    return toRow(element.line, found, limits, () => [artist, title, album, link].filter(Boolean).join(', '));
  });
}

export async function openXml(source: TextSource, start: string, limits: FileLimits): Promise<FormatReader> {
  const root = /<([a-z][\w.-]*)/i.exec(start.replace(/<!--.*?-->/gs, ''))?.[1] ?? '';
  const format = Object.hasOwn(FORMATS, root) ? FORMATS[root] : undefined;
  if (!format) {
    const what = /^(html|head|body|table)$/i.test(root)
      ? 'a web page'
      : root === 'svg'
        ? 'an image (SVG)'
        : 'XML of an unknown kind';
    throw new Refusal(`This is ${what}, not a list of tracks. ${WHAT_IS_READ}`);
  }
  const rows = () => rowsOf(source, format, limits);
  const first = await firstItems(rows(), 5);
  const sample = shownRows(
    first.map((row) => ('track' in row ? [row.track.artist, row.track.title] : [row.text])),
  );
  return { layout: { summary: format.summary, headers: [], columns: {}, sample, notes: [] }, rows };
}
