import { compareText, naturalKey } from '../../music/names.ts';
import type { Searchable } from './terms.ts';

const BEFORE_NUMBER = /^\D+(?=\d)/;

export const sizeOf = ({ titleKey, artistKey }: Searchable<unknown>): number =>
  titleKey.length + artistKey.length;

/** Shortest first, then in natural order. A numbered series stays together, where its shortest would be. */
export function inTieOrder<T extends { entry: Searchable<unknown> }>(hits: T[]): T[] {
  const shortest = new Map<string, { size: number }>();
  const placed = hits.map((hit) => {
    const size = sizeOf(hit.entry);
    const series = BEFORE_NUMBER.exec(hit.entry.titleKey)?.[0];
    if (!series) return { hit, place: { size } };
    const place = shortest.get(series) ?? { size };
    place.size = Math.min(place.size, size);
    shortest.set(series, place);
    return { hit, place };
  });
  return placed
    .sort((a, b) => a.place.size - b.place.size || compareNaturally(a.hit.entry, b.hit.entry))
    .map(({ hit }) => hit);
}

export const compareNaturally = (a: Searchable<unknown>, b: Searchable<unknown>): number =>
  compareText(a.sortKey, b.sortKey) ||
  compareKeys(a.artistKey, b.artistKey) ||
  compareNames(a.aliases[0] ?? '', b.aliases[0] ?? '');

const compareKeys = (a: string, b: string): number =>
  /\d/.test(a) || /\d/.test(b) ? compareNames(a, b) : compareText(a, b);

const compareNames = (a: string, b: string): number =>
  a === b ? 0 : compareText(naturalKey(a), naturalKey(b));
