import { resolveSongs } from '../../player/resolve.ts';
import { pageOf } from '../../support/paging.ts';
import { wantedList } from '../../views/playback/missing.ts';
import { routes } from '../../views/shared/routes.ts';
import { playableIds } from '../shared/audio-facts.ts';
import { type Context, findCatalog, requireCurator } from '../shared/context.ts';
import { command, component, paged } from '../shared/define.ts';
import { mayUpload } from '../shared/uploading.ts';

/** Audio comes in many ways, so the list is checked against the catalogue whenever it is read. */
async function page(context: Context, number: number) {
  const { wanted } = context.store;
  const guildId = await requireCurator(context);
  const [stored, catalog] = await Promise.all([wanted.of(guildId), findCatalog(context)]);
  const tracks = stored.map(({ track }) => track);
  const found = await resolveSongs(context, catalog?.catalogId ?? null, tracks);
  const met = playableIds(tracks, found);
  const withoutMet = (list: typeof stored) => list.filter(({ track }) => !met.has(track.id));
  if (met.size > 0) await wanted.change(guildId, withoutMet);
  return wantedList(pageOf(withoutMet(stored), number), await mayUpload(context));
}

export const catalogWanted = command({
  name: 'catalog wanted',
  summary: 'List the tracks without audio that members ask for most',
  run: (_, context) => page(context, 0),
  components: [
    component(routes.wanted, async ([number, tag], context) => paged(tag, await page(context, number))),
  ],
});
