import { z } from 'zod';
import type { Choice } from '../discord/interactions/handlers.ts';
import { bold } from '../discord/replies/text.ts';
import { characterCount, firstLetter, fold, OTHER_LETTER, tidy } from '../music/names.ts';
import { type Cursor, FIRST_PAGE } from '../support/paging.ts';
import { pluralize } from '../support/words.ts';
import { artistList, letterIndex } from '../views/catalog/listings.ts';
import { routes } from '../views/shared/routes.ts';
import { typedText } from './lookup/typed-text.ts';
import { type Context, findCatalog, requireCatalog } from './shared/context.ts';
import { command, component, cursorOf, paged } from './shared/define.ts';

type Order = 'asc' | 'desc';

/** Sorts after every name that begins with what stands before it. */
const HIGHEST_CHARACTER = '\u{10ffff}';

/** Reads `A`, `a desc`, `desc`, a suggestion's own text, or the start of a name. */
function readLetter(typed: string): { start: string; order: Order | undefined } {
  const text = tidy(typed).replace(/ \([\d,]+ artists?\)$/, '');
  const [word, order] = /(?:^|[ ,]+)(?:order:\s?)?(asc|desc)(?:ending)?$/i.exec(text) ?? [''];
  return {
    start: text.slice(0, text.length - word.length),
    order: order?.toLowerCase() as Order | undefined,
  };
}

async function index(context: Context, number: number, note?: string) {
  const catalog = await requireCatalog(context);
  return letterIndex(await context.store.listings.letters(catalog.catalogId), catalog.artists, number, note);
}

async function artistsUnder(context: Context, letter: string, order: Order, cursor: Cursor) {
  const { catalogId } = await requireCatalog(context);
  const listing = await context.store.listings.letter(catalogId, letter);
  if (!listing) return index(context, 0, `No artist is under ${bold(letter, 10)}.`);
  const isDescending = order === 'desc';
  const from =
    cursor.move === 'jump' && isDescending
      ? { ...cursor, anchor: cursor.anchor + HIGHEST_CHARACTER }
      : cursor;
  return artistList(
    letter,
    order,
    await context.store.listings.pageOfArtists(catalogId, listing, isDescending, from),
  );
}

async function suggestLetters(typed: string, context: Context): Promise<Choice[]> {
  const catalog = await findCatalog(context);
  const letters = catalog ? await context.store.listings.letters(catalog.catalogId) : [];
  const { start, order } = readLetter(typed);
  const choice = (value: string, count: number) => ({
    name: `${value} (${pluralize(count, 'artist')})`,
    value,
  });
  if (!start) return letters.map(({ name, count }) => choice(name, count));
  const letter = letters.find(({ name }) => name === firstLetter(start));
  const isBareLetter = /^\S( (d|de|des|a|as))?$/iu.test(start);
  if (!letter || !isBareLetter) return [];
  const both = [choice(letter.name, letter.count), choice(`${letter.name} desc`, letter.count)];
  return order === 'desc' || / d/i.test(start) ? both.reverse() : both;
}

export const artists = command({
  name: 'artists',
  summary: 'Browse the artists by their first letter',
  example: 'A desc',
  options: {
    letter: typedText('A letter of any script, or # for digits and symbols').optional(),
    order: z.enum(['asc', 'desc']).optional().describe('asc is A to Z, desc is Z to A'),
  },
  autocomplete: { letter: suggestLetters },
  async run(options, context) {
    const { start, order } = readLetter(options.letter ?? '');
    if (!start) return index(context, 0);
    const letter = firstLetter(start);
    const cursor: Cursor =
      characterCount(fold(start)) > 1 && letter !== OTHER_LETTER
        ? { move: 'jump', anchor: fold(start), offset: null }
        : FIRST_PAGE;
    return artistsUnder(context, letter, options.order ?? order ?? 'asc', cursor);
  },
  components: [
    component(routes.letters, async ([number, tag], context) => paged(tag, await index(context, number))),
    component(routes.artists, async ([letter, order, ...cursor], context, input) =>
      paged(cursor[1], await artistsUnder(context, letter, order, cursorOf(cursor, input))),
    ),
  ],
});
