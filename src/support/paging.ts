export const PAGE_SIZE = 10;

export const PAGE_MOVES = ['first', 'last', 'next', 'previous', 'jump'] as const;

/** Which page of a list is wanted. */
export interface Cursor {
  move: (typeof PAGE_MOVES)[number];
  /** The id of the row to go on from, or the letter to jump to. */
  anchor: string;
  /** How many rows come before the anchor, where that is known. */
  offset: number | null;
}

export const FIRST_PAGE: Cursor = { move: 'first', anchor: '', offset: null };

export interface Page<T> {
  items: T[];
  total: number;
  /** Rows before this page. Unknown after a jump, since counting them would read them all. */
  offset: number | null;
  hasPrevious: boolean;
  hasNext: boolean;
}

export interface NumberedPage<T> extends Page<T> {
  offset: number;
  /** From 0. */
  number: number;
  pages: number;
}

/** A page of a list that is wholly at hand. A number out of range gives the nearest page. */
export function pageOf<T>(all: readonly T[], number: number, size = PAGE_SIZE): NumberedPage<T> {
  const last = Math.max(0, Math.ceil(all.length / size) - 1);
  const shown = Math.min(Math.max(0, number), last);
  const offset = shown * size;
  const items = all.slice(offset, offset + size);
  return {
    items,
    total: all.length,
    offset,
    number: shown,
    pages: last + 1,
    hasPrevious: shown > 0,
    hasNext: shown < last,
  };
}

/** The number of the page that shows a position, which counts from 1. */
export const pageNumberAt = (position: number): number => Math.floor((position - 1) / PAGE_SIZE);
