import { z } from 'zod';
import { requirePlaylist } from '../../actions/playlists/access.ts';
import { sortPlaylist } from '../../actions/playlists/entries.ts';
import { update } from '../../discord/interactions/handlers.ts';
import { bold } from '../../discord/replies/text.ts';
import type { PlaylistId } from '../../music/ids.ts';
import { SORT_ORDERS, type SortOrder } from '../../music/playlists/order.ts';
import { changed } from '../../views/playlists/changes.ts';
import { sortMenu } from '../../views/playlists/menus.ts';
import { routes } from '../../views/shared/routes.ts';
import { playlistOption, resolvePlaylistId, suggestPlaylists } from '../lookup/playlist.ts';
import type { Context } from '../shared/context.ts';
import { command, component } from '../shared/define.ts';

async function sort(context: Context, id: PlaylistId, by: SortOrder) {
  const sorted = await sortPlaylist(context, context.caller, id, by);
  const name = bold(sorted.playlist.name);
  return changed(
    sorted,
    by === 'shuffle'
      ? `Shuffled ${name}.`
      : `Sorted ${name} by ${by === 'added' ? 'when each was added' : by}.`,
  );
}

export const playlistSort = command({
  name: 'playlist sort',
  summary: 'Sort or shuffle a playlist',
  example: 'playlist:Road trip by:artist',
  options: { playlist: playlistOption, by: z.enum(SORT_ORDERS).describe('The new order') },
  autocomplete: { playlist: suggestPlaylists('edit') },
  run: async ({ playlist, by }, context) => sort(context, await resolvePlaylistId(context, playlist), by),
  components: [
    component(routes.sort, async ([id, by], context) =>
      by
        ? update(await sort(context, id, by))
        : sortMenu(await requirePlaylist(context.store, context.caller, id, 'edit')),
    ),
  ],
});
