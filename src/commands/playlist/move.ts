import { z } from 'zod';
import { requirePlaylist } from '../../actions/playlists/access.ts';
import { ENTRY_GONE, moveEntry } from '../../actions/playlists/entries.ts';
import { update } from '../../discord/interactions/handlers.ts';
import { bold } from '../../discord/replies/text.ts';
import type { PlaylistId } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import { pageNumberAt } from '../../support/paging.ts';
import { changed, NAME_WIDTH, undoButton } from '../../views/playlists/changes.ts';
import { entryCard } from '../../views/playlists/entry.ts';
import { routes } from '../../views/shared/routes.ts';
import { trackName } from '../../views/shared/track-text.ts';
import { entryOption, resolveEntryId, suggestEntries } from '../lookup/entry.ts';
import { playlistOption, resolvePlaylist, suggestPlaylists } from '../lookup/playlist.ts';
import type { Context } from '../shared/context.ts';
import { command, component } from '../shared/define.ts';

async function locate({ store, caller }: Context, playlistId: PlaylistId, entryId: string) {
  const playlist = await requirePlaylist(store, caller, playlistId, 'edit');
  const entries = await store.entries.listed(playlist);
  const index = entries.findIndex(({ id }) => id === entryId);
  const entry = entries[index];
  if (!entry) throw new Refusal(ENTRY_GONE);
  return { playlist, entry, position: index + 1, entries: entries.length };
}

export const playlistMove = command({
  name: 'playlist move',
  summary: 'Move a track to another position',
  example: 'playlist:Road trip entry:5 to:1',
  options: { playlist: playlistOption, entry: entryOption, to: z.int().describe('Its new position, from 1') },
  autocomplete: { playlist: suggestPlaylists('edit'), entry: suggestEntries },
  async run(options, context) {
    const playlist = await resolvePlaylist(context, options.playlist, 'edit');
    const entryId = await resolveEntryId(context, playlist, options.entry);
    const moved = await moveEntry(context, context.caller, playlist.id, entryId, options.to);
    const text = `Moved ${trackName(moved.details.track, NAME_WIDTH)} to position ${options.to} in ${bold(playlist.name)}.`;
    return changed(moved, text, { page: pageNumberAt(options.to) });
  },
  components: [
    component(routes.entry, async ([playlistId], context, { selected }) =>
      update(entryCard(await locate(context, playlistId, selected))),
    ),
    component(routes.moveEntry, async ([playlistId, entryId, way], context) => {
      const place = await locate(context, playlistId, entryId);
      const position = { top: 1, up: place.position - 1, down: place.position + 1, end: place.entries }[way];
      const moved = await moveEntry(context, context.caller, playlistId, entryId, position);
      return update(entryCard({ ...place, position }, undoButton(moved)));
    }),
  ],
});
