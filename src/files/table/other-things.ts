// Tells tracks from the other things that tables of music list.
import type { FileLayout } from '../layout.ts';
import { shareOf } from '../sampling.ts';
import type { Column } from './columns.ts';
import { namesPlaylist } from './headers.ts';

const TOTAL = /^((grand )?totals?( tracks| songs)?|summe|gesamt|totale|итого|всего|合計):?$/i;
const AMOUNT = /^ ?\d[\d:.,]*( tracks| songs)?$/i;

const isFooter = (cells: string[], width: number): boolean =>
  (TOTAL.test(cells[0] ?? '') && AMOUNT.test(cells[1] ?? '')) ||
  (cells.length < width && !!cells[0]?.startsWith('# '));

const MOMENT = /^(\d\d?:\d\d(:\d\d)?( ?[ap]m)?|\d{4}-\d\d-\d\d\b.*|\d\d?\/\d\d?\/\d{4}\b.*)$/i;
const KINDS = new Map([
  ['album', 'an album'],
  ['artist', 'an artist'],
  ['podcast', 'a podcast'],
  ['episode', 'a podcast'],
]);

/** Gives what a row is instead of a track, if anything. */
export function otherThingRule(all: Column[], { artist = -1, title = -1 }: FileLayout['columns']) {
  const hasPlaylists = all.some(({ header }) => namesPlaylist(header));
  // Elsewhere "Album" under "Type" says what the track was released on.
  const kind = all.find(
    ({ header, values }) =>
      /^((item|media|content).?)?(type|kind)$/i.test(header) &&
      ((hasPlaylists && !values.some((value) => /^single$/i.test(value))) ||
        values.some((value) => /^(track|song)$/i.test(value))),
  );
  return (cells: string[]): string | undefined => {
    if (isFooter(cells, all.length)) return 'a total or a comment';
    if (MOMENT.test(cells[artist] ?? '') && MOMENT.test(cells[title] ?? '')) return 'a date or a time';
    return kind && KINDS.get(cells[kind.index]?.trim().toLowerCase() ?? '');
  };
}

const OF_A_RELEASE = /^(release.?id|rym album|collection media condition)$/i;
const OF_A_TRACK = /track(?!s|.?count)|song|isrc|bpm|position|^side$/i;
const RECORD = /\b(\d?x?LP|EP|album)\b/i;

/** A record collection has artists and titles too, but nothing that only a track has. */
export function listsAlbums(all: Column[], columns: FileLayout['columns']): boolean {
  if (columns.title === undefined || columns.album !== undefined) return false;
  if (all.some(({ header }) => OF_A_TRACK.test(header))) return false;
  return all.some(
    ({ header, values }) =>
      OF_A_RELEASE.test(header) ||
      (/^(format|media|medium)$/i.test(header) && shareOf(values, (value) => RECORD.test(value)) > 0.6) ||
      shareOf(values, (value) => /^spotify:album:/.test(value)) > 0.9,
  );
}
