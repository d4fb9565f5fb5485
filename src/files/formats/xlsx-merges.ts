import type { ByteSource } from '../bytes/source.ts';
import { columnOf } from './xlsx-cells.ts';

const MERGE = /<(?:\w+:)?mergeCell\s[^>]*?ref="([A-Z]+)(\d+):[A-Z]+(\d+)"/g;
const MAX_TAG_LENGTH = 200;

/** Of the cells that are merged downwards: the last row of each by its column, by their first row. */
export type Merges = Map<number, Map<number, number>>;

/** A sheet lists them after its rows, so they take a pass of their own, which parses nothing else. */
export async function mergesOf(sheet: ByteSource): Promise<Merges> {
  const merges: Merges = new Map();
  let text = '';
  for await (const chunk of sheet.chunks()) {
    text = text.slice(-MAX_TAG_LENGTH) + chunk.toString('latin1');
    if (!text.includes('mergeCell')) continue;
    for (const [, letters, first, last] of text.matchAll(MERGE)) {
      const columns = merges.get(Number(first)) ?? new Map<number, number>();
      if (first !== last) merges.set(Number(first), columns.set(columnOf(letters) ?? 0, Number(last)));
    }
  }
  return merges;
}

/** Gives the function that, row by row, copies a merged cell's text into the rows that it spans. */
export function mergeFiller(merges: Merges): (line: number, cells: string[]) => void {
  const open = new Map<number, { text: string; last: number }>();
  return (line, cells) => {
    for (const [column, { text, last }] of open) {
      if (line > last) open.delete(column);
      else cells[column] ||= text;
    }
    for (const [column, last] of merges.get(line) ?? []) {
      const text = cells[column];
      if (text) open.set(column, { text, last });
    }
  };
}
