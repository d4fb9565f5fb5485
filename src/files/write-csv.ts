import { setImmediate } from 'node:timers/promises';
import { stringify } from 'csv-stringify/sync';
import type { Track } from '../music/tracks/track.ts';
import { EXPORTED_FIELDS, type FieldName, type FieldValue } from '../music/tracks/track-fields.ts';
import { joinArtists } from './cells/artists.ts';
import { guardFormula } from './cells/formulas.ts';
import { joinGenres } from './cells/lists.ts';
import { EXPORT_HEADER } from './export-header.ts';

const ROWS_PER_CHUNK = 500;

/** Rows in which no cell runs as a formula. Excel needs the mark before the first to take a file as UTF-8. */
export function csvRows(rows: string[][], options: { bom: boolean }): Buffer {
  const guarded = rows.map((cells) => cells.map(guardFormula));
  // Some spreadsheets split at semicolons and tabs as well.
  return Buffer.from(stringify(guarded, { ...options, record_delimiter: 'windows', quoted_match: /[;\t]/ }));
}

function cellOf(name: FieldName, value: FieldValue): string {
  if (!Array.isArray(value)) return String(value ?? '');
  return name === 'artists' ? joinArtists(value) : joinGenres(value);
}

const cellsOf = (track: Track): string[] => [
  track.id,
  ...EXPORTED_FIELDS.map(({ name }) => cellOf(name, track[name])),
];

/** The header, then chunks of whole rows. */
export async function* tracksToCsv(
  tracks: AsyncIterable<Track[]> | Iterable<Track[]>,
): AsyncIterable<Buffer> {
  yield csvRows([EXPORT_HEADER], { bom: true });
  for await (const batch of tracks) {
    for (let start = 0; start < batch.length; start += ROWS_PER_CHUNK) {
      if (start > 0) await setImmediate();
      yield csvRows(batch.slice(start, start + ROWS_PER_CHUNK).map(cellsOf), { bom: false });
    }
  }
}
