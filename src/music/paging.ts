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

/** A page of a list that is wholly at hand. A number out of range gives the nearest page. */
export function pageOf<T>(
  all: T[],
  number: number,
  size = PAGE_SIZE,
): Page<T> & { offset: number; number: number } {
  const last = Math.max(0, Math.ceil(all.length / size) - 1);
  const shown = Math.min(Math.max(0, number), last);
  const offset = shown * size;
  const items = all.slice(offset, offset + size);
  return { items, total: all.length, offset, number: shown, hasPrevious: shown > 0, hasNext: shown < last };
}
