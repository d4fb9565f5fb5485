import { type Cursor, FIRST_PAGE } from '../support/paging.ts';
import { genreList } from '../views/catalog/listings.ts';
import { routes } from '../views/shared/routes.ts';
import { type Context, requireCatalog } from './shared/context.ts';
import { command, component, cursorOf, paged } from './shared/define.ts';

const page = async (context: Context, cursor: Cursor) =>
  genreList(await context.store.listings.pageOfGenres(await requireCatalog(context), cursor));

export const genres = command({
  name: 'genres',
  summary: 'Browse the genres',
  run: (_, context) => page(context, FIRST_PAGE),
  components: [
    component(routes.genres, async (cursor, context, input) =>
      paged(cursor[1], await page(context, cursorOf(cursor, input))),
    ),
  ],
});
