import { pageOf } from '../../music/paging.ts';
import { routes } from '../../views/routes.ts';
import { hotTracks } from '../../views/tracks.ts';
import { type Context, catalogOf, serverOf } from '../context.ts';
import { command, control, paged } from '../define.ts';

const MOST_RANKED = 100;

async function ranking(context: Context, number: number) {
  const { catalogId } = await catalogOf(context);
  const stars = await context.starCounts.exact(serverOf(context));
  // A star can outlive its track.
  const tracks = await context.store.tracks.byIds(catalogId, [...stars.keys()].slice(0, MOST_RANKED));
  return hotTracks(pageOf([...tracks.values()], number), stars);
}

export const tracksHot = command({
  name: 'tracks hot',
  summary: 'List the tracks with the most stars right now',
  run: (_, context) => ranking(context, 0),
  controls: [
    control(routes.hot, async ([number, tag], context) => paged(tag, await ranking(context, number))),
  ],
});
