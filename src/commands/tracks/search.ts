import { Refusal } from '../../support/errors.ts';
import { pageOf } from '../../support/paging.ts';
import { searchResults } from '../../views/catalog/tracks.ts';
import { routes } from '../../views/shared/routes.ts';
import { searchByLink } from '../lookup/link.ts';
import { trackOption, trackSearch } from '../lookup/track.ts';
import { searchWords } from '../lookup/track-labels.ts';
import { audioFacts } from '../shared/audio-facts.ts';
import { type Context, requireCatalog } from '../shared/context.ts';
import { command, component, paged } from '../shared/define.ts';

const MAX_RESULTS = 100;
const MAX_NEAREST = 5;

async function results(context: Context, query: string, number: number) {
  const catalog = await requireCatalog(context);
  const search = await trackSearch(context, catalog);
  const found = (await searchByLink(context, query, catalog)) ?? search(searchWords(query), MAX_RESULTS);
  if (found.hits.length === 0)
    throw new Refusal(`No track matches “${query}”. Try fewer words, or browse with /artists.`);
  const page = pageOf(found.quality === 'near' ? found.hits.slice(0, MAX_NEAREST) : found.hits, number);
  const tracks = await context.store.tracks.byIds(
    catalog.catalogId,
    page.items.map(({ id }) => id),
  );
  const items = [...tracks.values()];
  return searchResults(query, { ...page, items }, found, await audioFacts(context, items));
}

export const tracksSearch = command({
  name: 'tracks search',
  summary: 'Search by words of the title, artist or album',
  example: 'query:queen bohemian',
  options: { query: trackOption },
  run: ({ query }, context) => results(context, query, 0),
  components: [
    component(routes.search, async ([query, number, tag], context) =>
      paged(tag, await results(context, query, number)),
    ),
  ],
});
