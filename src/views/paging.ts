import { type Button, button, type CardPart, MAX_OPTIONS, row, select } from '../discord/message.ts';
import { type Cursor, type NumberedPage, PAGE_SIZE, type Page } from '../support/paging.ts';
import { formatNumber } from '../support/words.ts';
import { OPEN } from './routes.ts';

/** Lists longer than this get First, Last and a way to jump. */
const LONG = 3 * PAGE_SIZE;

const ROW_LENGTH = 5;

export type CursorParts = [move: Cursor['move'], anchor: string, offset: number | null];

export const FROM_START: CursorParts = ['first', '', null];
/** Like `FROM_START`, for a button that opens the list from elsewhere. */
export const OPENING: CursorParts = ['first', OPEN, null];

export const isLong = (page: Page<unknown>): boolean => page.total > LONG;

/** `11–20`, where the list has several pages and the place is known. */
export function rangeOf({ offset, items, hasPrevious, hasNext }: Page<unknown>): string | null {
  if (offset === null || !(hasPrevious || hasNext)) return null;
  return `showing ${formatNumber(offset + 1)}–${formatNumber(offset + items.length)}`;
}

function pageButtons(
  page: Page<unknown>,
  ids: Record<'first' | 'previous' | 'next' | 'last', string>,
  withEnds: boolean,
  also: Button[] = [],
): CardPart {
  if (!page.hasPrevious && !page.hasNext) return row(...also);
  const [back, on] = [{ disabled: !page.hasPrevious }, { disabled: !page.hasNext }];
  return row(
    withEnds && button('First', ids.first, back),
    button('Previous', ids.previous, back),
    button('Next', ids.next, { ...on, style: 'Primary' }),
    withEnds && button('Last', ids.last, on),
    ...also,
  );
}

/** Buttons for a list that is read by key. `also` shares their row, where First and Last give way to it. */
export function keyedButtons<T>(
  page: Page<T>,
  idOf: (item: T) => string,
  routeTo: (...cursor: CursorParts) => string,
  { also = [] as Button[], room = ROW_LENGTH } = {},
): CardPart {
  const [top, bottom] = [page.items[0], page.items.at(-1)];
  if (!top || !bottom) return null;
  const ids = {
    first: routeTo(...FROM_START),
    previous: routeTo('previous', idOf(top), page.offset),
    next: routeTo('next', idOf(bottom), page.offset === null ? null : page.offset + page.items.length - 1),
    last: routeTo('last', '', null),
  };
  const free = page.hasPrevious || page.hasNext ? room - 2 : room;
  return pageButtons(page, ids, isLong(page) && also.length + 2 <= free, also.slice(0, free));
}

type RouteToNumber = (number: number, tag: string) => string;

/** Buttons for a list that is wholly at hand. */
export function numberedButtons(page: NumberedPage<unknown>, routeTo: RouteToNumber): CardPart {
  const ids = {
    first: routeTo(0, 'f'),
    previous: routeTo(Math.max(0, page.number - 1), 'p'),
    next: routeTo(page.number + 1, 'n'),
    last: routeTo(page.pages - 1, 'l'),
  };
  return pageButtons(page, ids, page.pages > 3);
}

/** A select holds 25 options, so the last three letters share one. */
const JUMPS = [...'abcdefghijklmnopqrstuvwx'];

/** Jumps to the names that go on from `prefix` with a letter. The choice is the cursor's anchor. */
export function letterJump(
  page: Page<unknown>,
  what: string,
  routeTo: (...cursor: CursorParts) => string,
  prefix = '',
): CardPart {
  const labelOf = (letter: string) => (prefix ? prefix + letter : letter.toUpperCase());
  const options = JUMPS.map((letter) => ({
    label: letter === 'x' ? `${labelOf('x')}–${labelOf('z')}` : labelOf(letter),
    value: prefix.toLowerCase() + letter,
  }));
  return isLong(page) && select(routeTo('jump', '', null), `Jump to ${what}…`, options);
}

/** Jumps to evenly spaced pages. The choice is the page's number. */
export function positionJump(page: NumberedPage<unknown>, routeTo: RouteToNumber): CardPart {
  const step = Math.ceil(page.pages / MAX_OPTIONS);
  const numbers = Array.from({ length: Math.ceil(page.pages / step) }, (_, index) => index * step);
  const options = numbers.map((number) => ({
    label: `From ${formatNumber(number * PAGE_SIZE + 1)}`,
    value: String(number),
  }));
  return isLong(page) && select(routeTo(0, 'j'), 'Jump to a position…', options);
}
