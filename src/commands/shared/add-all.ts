import type { Track } from '../../music/tracks/track.ts';
import { routes } from '../../views/shared/routes.ts';
import { requireTrackSource } from '../lookup/track-source.ts';
import { addByIds, addSeveral, tracksOnButtons } from './adding.ts';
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
  component(routes.addPage, (_, context, { buttonIds }) => addByIds(context, tracksOnButtons(buttonIds))),
];
