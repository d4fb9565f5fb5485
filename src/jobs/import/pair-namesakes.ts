import { compareText } from '../../music/names.ts';
import { differClearly, secondsApart } from '../../music/tracks/song.ts';
import type { Track } from '../../music/tracks/track.ts';

/** Bounds the comparisons among rows that all have the same names. Past it, only ids are compared. */
export const MAX_NAMESAKES_COMPARED = 200;

/** Lower is nearer. Between equal lengths, the row's track number decides, and then its id. */
const distance = (row: Track, track: Track): number =>
  4 * (secondsApart(row, track) ?? 0) +
  2 * Number(row.trackNumber !== null && row.trackNumber !== track.trackNumber) +
  Number(row.id !== track.id);

/** Of the tracks that do not differ clearly from the row, the nearest. The order given does not count. */
export const nearestTo = <T extends Track>(row: Track, tracks: T[]): T | undefined =>
  tracks
    .filter((track) => !differClearly(row, track))
    .sort((a, b) => distance(row, a) - distance(row, b) || compareText(a.id, b.id))[0];

/** Which of a catalogue's tracks each of a file's rows is, where all share artist, title and album. */
export function pairNamesakes<Row extends Track, Stored extends Track>(
  rows: Row[],
  tracks: Stored[],
): Map<Row, Stored> {
  const pairs = new Map<Row, Stored>();
  const free = new Map(tracks.map((track) => [track.id, track]));
  const pair = (row: Row, track: Stored | undefined) => {
    if (track && free.delete(track.id)) pairs.set(row, track);
  };
  const unpaired = () => rows.filter((row) => !pairs.has(row));

  for (const row of rows) {
    const own = free.get(row.id);
    if (own && !differClearly(row, own) && !secondsApart(row, own)) pair(row, own);
  }
  for (const row of unpaired().slice(0, MAX_NAMESAKES_COMPARED))
    pair(row, nearestTo(row, [...free.values()]));
  return pairs;
}
