import {
  type Button,
  button,
  type CardPart,
  MAX_OPTIONS,
  row,
  select,
} from '../../discord/replies/message.ts';
import { type Cursor, type NumberedPage, PAGE_SIZE, type Page } from '../../support/paging.ts';
import { formatNumber } from '../../support/words.ts';
import { OPEN } from './routes.ts';

/** Lists longer than this get First, Last and a way to jump. */
const LONG = 3 * PAGE_SIZE;

const ROW_LENGTH = 5;

export type CursorParts = [move: Cursor['move'], anchor: string, offset: number | null];

const FROM_START: CursorParts = ['first', '', null];
/** Like `FROM_START`, for a button that opens the list from elsewhere. */
export const OPENING: CursorParts = ['first', OPEN, null];

const isLong = (page: Page<unknown>): boolean => page.total > LONG;

/** `showing 11–20`, where the list has several pages and the place is known. */
export function rangeOf({ offset, items, hasPrevious, hasNext }: Page<unknown>): string | null {
  if (offset === null || !(hasPrevious || hasNext)) return null;
  return `showing ${formatNumber(offset + 1)}–${formatNumber(offset + items.length)}`;
}

interface RowOptions {
  withEnds: boolean;
  /** What to do with the list, the most useful first. */
  also: (Button | false)[];
  /** How many buttons the message has room for. */
  room: number;
}

/** Where not all fit, the first page keeps what can be done with the list, and later pages the ways to move. */
function pageButtons(
  page: Page<unknown>,
  ids: Record<'first' | 'previous' | 'next' | 'last', string>,
  { withEnds, also, room }: RowOptions,
): CardPart {
  const actions = also.filter((each) => each !== false);
  if (!page.hasPrevious && !page.hasNext) return row(...actions.slice(0, room));
  const [back, on] = [{ disabled: !page.hasPrevious }, { disabled: !page.hasNext }];
  const previous = button('Previous', ids.previous, back);
  const next = button('Next', ids.next, { ...on, style: 'Primary' });
  const [first, last] = withEnds
    ? [[button('First', ids.first, back)], [button('Last', ids.last, on)]]
    : [[], []];
  const byNeed = page.hasPrevious
    ? [previous, next, ...first, ...last, ...actions]
    : [next, ...actions.slice(0, 2), previous, ...actions.slice(2), ...last, ...first];
  const kept = byNeed.slice(0, room);
  return row(...[...first, previous, next, ...last, ...actions].filter((each) => kept.includes(each)));
}

/** Buttons for a list that is read by key. */
export function keyedButtons<T>(
  page: Page<T>,
  idOf: (item: T) => string,
  routeTo: (...cursor: CursorParts) => string,
  { withEnds = isLong(page), also = [], room = ROW_LENGTH }: Partial<RowOptions> = {},
): CardPart {
  const [top, bottom] = [page.items[0], page.items.at(-1)];
  if (!top || !bottom) return null;
  const ids = {
    first: routeTo(...FROM_START),
    previous: routeTo('previous', idOf(top), page.offset),
    next: routeTo('next', idOf(bottom), page.offset === null ? null : page.offset + page.items.length - 1),
    last: routeTo('last', '', null),
  };
  return pageButtons(page, ids, { withEnds, also, room });
}

type RouteToNumber = (number: number, tag: string) => string;

/** Buttons for a list that is wholly at hand. */
export function numberedButtons(
  page: NumberedPage<unknown>,
  routeTo: RouteToNumber,
  also: Button[] = [],
): CardPart {
  const ids = {
    first: routeTo(0, 'f'),
    previous: routeTo(Math.max(0, page.number - 1), 'p'),
    next: routeTo(page.number + 1, 'n'),
    last: routeTo(page.pages - 1, 'l'),
  };
  return pageButtons(page, ids, { withEnds: page.pages > 3, also, room: ROW_LENGTH });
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
