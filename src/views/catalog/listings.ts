import { fitToLimits } from '../../discord/replies/fit.ts';
import { button, card, type Message, row, section } from '../../discord/replies/message.ts';
import { bold, escapeText, heading, joinWithDots, lines, subtext } from '../../discord/replies/text.ts';
import type { Listing } from '../../music/catalog.ts';
import { artistIdOf, genreIdOf } from '../../music/ids.ts';
import { type Page, pageOf } from '../../support/paging.ts';
import { pluralize } from '../../support/words.ts';
import {
  type CursorParts,
  keyedButtons,
  letterJump,
  numberedButtons,
  OPENING,
  rangeOf,
} from '../shared/paging.ts';
import { OPEN, routes } from '../shared/routes.ts';

/** A to Z and # fit one page. */
const LETTERS_PER_PAGE = 27;
const BUTTONS_PER_ROW = 5;

export const browseButtons = () => [
  button('Artists', routes.letters.id(0, OPEN)),
  button('Genres', routes.genres.id(...OPENING)),
];

export function letterIndex(letters: Listing[], artists: number, number: number, note?: string): Message {
  const page = pageOf(letters, number, LETTERS_PER_PAGE);
  const buttons = page.items.map(({ name }) => button(name, routes.artists.id(name, 'asc', ...OPENING)));
  const rows = Array.from({ length: Math.ceil(buttons.length / BUTTONS_PER_ROW) }, (_, index) =>
    row(...buttons.slice(index * BUTTONS_PER_ROW, (index + 1) * BUTTONS_PER_ROW)),
  );
  const counts = page.items.map(({ name, count }) => `${escapeText(name)}\u00a0${count}`).join(', ');
  return card(
    'plain',
    lines(
      '### Artists',
      note,
      `${pluralize(artists, 'artist')}. Pick a letter${page.hasNext ? '; Next has more' : ''}.`,
      subtext(counts),
    ),
    ...rows,
    numberedButtons({ ...page, pages: Math.min(page.pages, 3) }, routes.letters.id),
  );
}

const listingRows = (page: Page<Listing>, width: number, tracksOf: (name: string) => string) =>
  page.items.map(({ name, count }) =>
    section(lines(bold(name, width), subtext(pluralize(count, 'track'))), button('Tracks', tracksOf(name))),
  );

export function artistList(letter: string, order: 'asc' | 'desc', page: Page<Listing>): Message {
  const routeTo = (...cursor: CursorParts) => routes.artists.id(letter, order, ...cursor);
  const facts = joinWithDots(pluralize(page.total, 'artist'), order === 'desc' && 'Z to A', rangeOf(page));
  return fitToLimits((width) =>
    card(
      'plain',
      lines(heading(`Artists under ${escapeText(letter)}`), subtext(facts)),
      ...listingRows(page, width, (name) => routes.artistTracks.id(artistIdOf(name), ...OPENING)),
      keyedButtons(page, ({ name }) => artistIdOf(name), routeTo),
      /^[A-Z]$/.test(letter) && letterJump(page, 'names from', routeTo, letter),
    ),
  );
}

export const genreList = (page: Page<Listing>): Message =>
  fitToLimits((width) =>
    card(
      'plain',
      lines('### Genres', subtext(joinWithDots(pluralize(page.total, 'genre'), rangeOf(page)))),
      ...listingRows(page, width, (name) => routes.genreTracks.id(genreIdOf(name), ...OPENING)),
      keyedButtons(page, ({ name }) => genreIdOf(name), routes.genres.id),
      letterJump(page, 'a letter', routes.genres.id),
    ),
  );
