import type { Track } from '../../music/track.ts';
import { Refusal } from '../../support/errors.ts';
import { routes } from '../../views/routes.ts';
import { requireTrackSource } from '../lookup/track-source.ts';
import { addSeveral, tracksOnButtons } from './adding.ts';
import { requireCatalog } from './context.ts';
import { component } from './define.ts';

/** The "Add all" buttons of an album, an artist, and a page of search results or hot tracks. */
export const addAllComponents = [
  component(routes.addAll, async ([kind, id], context) => {
    const { name, source } = await requireTrackSource(context, kind, id);
    const tracks: Track[] = [];
    for await (const page of 'list' in source ? [source.list] : source.pages) {
      tracks.push(...page);
      // That is enough to be refused.
      if (tracks.length > context.settings.MAX_PLAYLIST_ENTRIES) break;
    }
    return addSeveral(context, tracks, { from: name });
  }),
  // The page's own Add buttons say what it shows, whatever the same search would find by now.
  component(routes.addPage, async (_, context, { buttonIds }) => {
    const { catalogId } = await requireCatalog(context);
    const tracks = await context.store.tracks.byIds(catalogId, tracksOnButtons(buttonIds));
    if (tracks.size === 0)
      throw new Refusal('None of those tracks is in the catalogue any more. Search again.');
    return addSeveral(context, [...tracks.values()]);
  }),
];
