// What formats share that name each of a track's fields, as XML and JSON do.
import { unescape as percentDecoded } from 'node:querystring';
import { parseTrackId } from '../../music/ids.ts';
import type { Unit } from '../cells/lengths.ts';
import { linkOf } from '../cells/links.ts';
import { areListPositions } from '../cells/list-positions.ts';
import { splitGenres } from '../cells/lists.ts';
import { mendNames } from '../cells/names.ts';
import { clean, toRow } from '../cells/row.ts';
import type { ColumnRole, DetailRole } from '../layout.ts';
import { namesFromLocation } from '../locations.ts';
import type { FileLimits, FileRow } from '../types.ts';

type Field = ColumnRole | DetailRole | 'id' | 'releaseDate';
export type TagTexts = Partial<Record<Field, string>>;

export interface TagRules {
  unit: Unit;
  /** A file's name is percent-encoded. */
  hasUris?: true;
  /** By the name that the format gives them. */
  fields: Record<string, Field>;
}

export function taggedRow(
  line: number,
  tags: TagTexts,
  rules: TagRules,
  limits: FileLimits,
  artists: string[] = [],
): FileRow {
  const { artist = '', title = '', album = '', genre = '', length = '', link = '', id = '' } = tags;
  const location = rules.hasUris && !link.includes('://') ? clean(percentDecoded(link)) : link;
  const names = mendNames(artist, title);
  const path = names.artist && names.title ? null : namesFromLocation(location);
  const known = path?.isGuess ? null : path;
  const found = {
    ...tags,
    artist: names.artist || (known?.artist ?? ''),
    title: names.title || (known?.title ?? ''),
    album: album || (known?.album ?? ''),
    artists,
    year: tags.year || (tags.releaseDate ?? ''),
    length,
    lengthStyle: { unit: rules.unit },
    genres: splitGenres(genre),
    musicFile: linkOf(location, 'file'),
    id: parseTrackId(id.replace(/^urn:uuid:/, '')),
  };
  return toRow(line, found, limits, () => [artist, title, album, link].filter(Boolean).join(', '));
}

/** Some programs fill XSPF's and JSPF's `trackNum` with the entry's place. Our own export, which has ids, does not. */
export function withoutListPositions<Rules extends TagRules>(rules: Rules, first: FileRow[]): Rules {
  const { trackNum, ...fields } = rules.fields;
  const numbered = first.flatMap((row) =>
    'track' in row && !row.id
      ? { number: row.track.trackNumber, group: row.track.album ?? row.track.artist }
      : [],
  );
  return trackNum && areListPositions(numbered) ? { ...rules, fields } : rules;
}
