import { compareText, naturalKey } from '../../music/names.ts';
import { sizeOf } from '../index/word-index.ts';
import type { Searchable } from './terms.ts';

const BEFORE_NUMBER = /^\D+(?=\d)/;

/** Shortest first, then in natural order. A numbered series stays together, where its shortest would be. */
export function inTieOrder<T>(entries: Searchable<T>[]): Searchable<T>[] {
  const shortest = new Map<string, { size: number }>();
  const placed = entries.map((entry) => {
    const size = sizeOf(entry);
    const series = BEFORE_NUMBER.exec(entry.titleKey)?.[0];
    if (!series) return { entry, place: { size } };
    const place = shortest.get(series) ?? { size };
    place.size = Math.min(place.size, size);
    shortest.set(series, place);
    return { entry, place };
  });
  return placed
    .sort((a, b) => a.place.size - b.place.size || compareNaturally(a.entry, b.entry))
    .map(({ entry }) => entry);
}

export const compareNaturally = (a: Searchable<unknown>, b: Searchable<unknown>): number =>
  compareText(a.sortKey, b.sortKey) ||
  compareKeys(a.artistKey, b.artistKey) ||
  compareNames(a.aliases[0] ?? '', b.aliases[0] ?? '');

const compareKeys = (a: string, b: string): number =>
  /\d/.test(a) || /\d/.test(b) ? compareNames(a, b) : compareText(a, b);

const compareNames = (a: string, b: string): number =>
  a === b ? 0 : compareText(naturalKey(a), naturalKey(b));
