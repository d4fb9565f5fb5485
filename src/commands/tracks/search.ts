import { pageOf } from '../../music/paging.ts';
import { Refusal } from '../../support/errors.ts';
import { routes } from '../../views/routes.ts';
import { searchResults } from '../../views/tracks.ts';
import { type Context, catalogOf } from '../context.ts';
import { command, control, paged } from '../define.ts';
import { trackOption, trackSearch } from '../lookup/track.ts';
import { searchWords } from '../lookup/track-labels.ts';

const MOST_RESULTS = 100;
const MOST_NEAREST = 5;

async function results(context: Context, query: string, number: number) {
  const catalog = await catalogOf(context);
  const search = await trackSearch(context, catalog);
  const found = search(searchWords(query), MOST_RESULTS);
  if (found.hits.length === 0)
    throw new Refusal(`No track matches “${query}”. Try fewer words, or browse with /artists.`);
  const page = pageOf(found.quality === 'near' ? found.hits.slice(0, MOST_NEAREST) : found.hits, number);
  const tracks = await context.store.tracks.byIds(
    catalog.catalogId,
    page.items.map(({ id }) => id),
  );
  return searchResults(query, { ...page, items: [...tracks.values()] }, found);
}

export const tracksSearch = command({
  name: 'tracks search',
  summary: 'Search by words of the title and artist',
  example: 'query:queen bohemian',
  options: { query: trackOption },
  run: ({ query }, context) => results(context, query, 0),
  controls: [
    control(routes.search, async ([query, number, tag], context) =>
      paged(tag, await results(context, query, number)),
    ),
  ],
});
