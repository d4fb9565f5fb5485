import { creditOf } from '../music/tracks/credits.ts';
import { formatLength } from '../music/tracks/lengths.ts';
import type { UsableRow } from './types.ts';
import { csvRows } from './write-csv.ts';

/** Tracks that the catalogue or the library lacks, in a form that an admin can import. */
export function unmatchedToCsv(rows: Pick<UsableRow, 'line' | 'track'>[]): Buffer {
  const cells = rows.map(({ line, track }) => [
    String(line),
    creditOf(track),
    track.title,
    track.album ?? '',
    track.seconds === null ? '' : formatLength(track.seconds),
  ]);
  return csvRows([['line', 'artist', 'title', 'album', 'length'], ...cells], { bom: true });
}
