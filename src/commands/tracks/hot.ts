import { pageOf } from '../../support/paging.ts';
import { hotTracks } from '../../views/catalog/tracks.ts';
import { routes } from '../../views/shared/routes.ts';
import { audioFacts } from '../shared/audio-facts.ts';
import { type Context, requireCatalog, requireGuild } from '../shared/context.ts';
import { command, component, paged } from '../shared/define.ts';

const MAX_RANKED = 100;

async function ranking(context: Context, number: number) {
  const { catalogId } = await requireCatalog(context);
  const stars = await context.starCounts.fresh(requireGuild(context));
  // A star can outlive its track.
  const tracks = await context.store.tracks.byIds(catalogId, [...stars.keys()].slice(0, MAX_RANKED));
  const page = pageOf([...tracks.values()], number);
  return hotTracks(page, stars, await audioFacts(context, page.items));
}

export const tracksHot = command({
  name: 'tracks hot',
  summary: 'List the tracks with the most stars right now',
  run: (_, context) => ranking(context, 0),
  components: [
    component(routes.hot, async ([number, tag], context) => paged(tag, await ranking(context, number))),
  ],
});
