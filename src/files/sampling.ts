import { tidy } from '../music/names.ts';
import { clip } from '../support/clip.ts';

/** The items of the first batches, until there are `count` or more. */
export async function firstItems<T>(
  batches: AsyncIterable<T[]>,
  count: number,
  maxBatches = 16,
): Promise<T[]> {
  const taken: T[][] = [];
  let total = 0;
  for await (const batch of batches) {
    if (batch.length > 0) taken.push(batch);
    total += batch.length;
    if (total >= count || taken.length >= maxBatches) break;
  }
  return taken.flat().slice(0, count);
}

export async function* mapBatches<T, U>(
  batches: AsyncIterable<T[]>,
  map: (item: T) => U,
): AsyncIterable<U[]> {
  for await (const batch of batches) yield batch.map(map);
}

/** From 0 to 1; 0 of no items. */
export const shareOf = <T>(items: T[], test: (item: T) => boolean): number =>
  items.length === 0 ? 0 : items.filter(test).length / items.length;

export const median = (values: number[]): number | undefined =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** The most frequent value, and of those the greatest. */
export function commonest(values: number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/** A piece of the file, fit for a message. */
export const excerpt = (text: string): string => clip(tidy(text), 60);

export const shownCell = (cell: string): string => clip(tidy(cell), 100);

export const shownRows = (rows: string[][]): string[][] =>
  rows.slice(0, 5).map((cells) => cells.map(shownCell));
