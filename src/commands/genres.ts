import { type Cursor, FIRST_PAGE } from '../music/paging.ts';
import { genreList } from '../views/listings.ts';
import { routes } from '../views/routes.ts';
import { type Context, catalogOf } from './context.ts';
import { command, control, cursorOf, paged } from './define.ts';

const page = async (context: Context, cursor: Cursor) =>
  genreList(await context.store.listings.pageOfGenres(await catalogOf(context), cursor));

export const genres = command({
  name: 'genres',
  summary: 'Browse the genres',
  run: (_, context) => page(context, FIRST_PAGE),
  controls: [
    control(routes.genres, async (cursor, context, input) =>
      paged(cursor[1], await page(context, cursorOf(cursor, input))),
    ),
  ],
});
