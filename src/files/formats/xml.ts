import { unescape as percentDecoded } from 'node:querystring';
import { parseTrackId } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import { WHAT_IS_READ } from '../bytes/binary.ts';
import type { TextSource } from '../bytes/encoding.ts';
import type { Unit } from '../cells/lengths.ts';
import { linkOf } from '../cells/links.ts';
import { areListPositions } from '../cells/list-positions.ts';
import { splitGenres } from '../cells/lists.ts';
import { clean, toRow } from '../cells/row.ts';
import type { ColumnRole, DetailRole } from '../layout.ts';
import { firstItems, shownRows } from '../sampling.ts';
import type { FileLimits, FileRow, FormatReader } from '../types.ts';
import { walkXml, type XmlElement } from './xml-walk.ts';

type Field = ColumnRole | DetailRole | 'id' | 'releaseDate';

interface XmlFormat {
  summary: string;
  /** A track's element, after its parent. */
  track: string;
  unit: Unit;
  /** A file's name is percent-encoded. */
  hasUris?: true;
  /** By the name of a child element, a plist's key, or `element@attribute`. */
  fields: Record<string, Field>;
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
      trackNum: 'trackNumber',
      image: 'cover',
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
      'Album Artist': 'albumArtist',
      Compilation: 'compilation',
      Year: 'year',
      'Release Date': 'releaseDate',
      'Disc Number': 'disc',
      'Track Number': 'trackNumber',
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
      'TRACK@Year': 'year',
      'TRACK@DiscNumber': 'disc',
      'TRACK@TrackNumber': 'trackNumber',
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
      'INFO@RELEASE_DATE': 'year',
      'ALBUM@TRACK': 'trackNumber',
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
      'Tags@Year': 'year',
      'Tags@TrackNumber': 'trackNumber',
    },
  },
};

function rowsOf(source: TextSource, format: XmlFormat, limits: FileLimits): AsyncIterable<FileRow[]> {
  const fields = new Map(Object.entries(format.fields));
  const isTrack = (element?: XmlElement) => `${element?.parent?.name}/${element?.name}` === format.track;
  let values: Partial<Record<Field, string>> = {};
  let key: string | null = null;
  const keep = (name: string, text: string) => {
    const field = fields.get(name);
    if (field) values[field] ||= clean(text);
  };
  return walkXml(source.chunks(), limits, (element) => {
    if (!isTrack(element) && !isTrack(element.parent)) return undefined;
    // A plist writes a flag as an empty element.
    keep(key ?? element.name, element.name === 'true' ? 'true' : element.text);
    key = element.name === 'key' ? element.text : null;
    for (const [name, text] of Object.entries(element.attributes)) keep(`${element.name}@${name}`, text);
    if (!isTrack(element) || Object.keys(values).length === 0) return undefined;
    const { artist = '', title = '', album = '', genre = '', length = '', link = '', id = '' } = values;
    const found = {
      ...values,
      year: values.year || (values.releaseDate ?? ''),
      ...{ artist, title, album, length, genres: splitGenres(genre), lengthStyle: { unit: format.unit } },
      musicFile: linkOf(format.hasUris && !link.includes('://') ? clean(percentDecoded(link)) : link, 'file'),
      id: parseTrackId(id.replace(/^urn:uuid:/, '')),
    };
    values = {};
    return toRow(element.line, found, limits, () => [artist, title, album, link].filter(Boolean).join(', '));
  });
}

/** Some programs fill XSPF's `trackNum` with the entry's place. Our own export, which has ids, does not. */
function withoutListPositions(format: XmlFormat, first: FileRow[]): XmlFormat {
  const { trackNum, ...fields } = format.fields;
  const numbered = first.flatMap((row) =>
    'track' in row && !row.id
      ? { number: row.track.trackNumber, group: row.track.album ?? row.track.artist }
      : [],
  );
  return trackNum && areListPositions(numbered) ? { ...format, fields } : format;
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
  const first = await firstItems(rowsOf(source, format, limits), 50);
  const checked = withoutListPositions(format, first);
  const rows = () => rowsOf(source, checked, limits);
  const sample = shownRows(
    first.map((row) => ('track' in row ? [row.track.artist, row.track.title] : [row.text])),
  );
  return { layout: { summary: format.summary, headers: [], columns: {}, sample, notes: [] }, rows };
}
