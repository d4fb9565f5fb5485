import { z } from 'zod';
import { sortPlaylist } from '../../actions/playlists/entries.ts';
import { bold } from '../../discord/text.ts';
import { SORT_ORDERS } from '../../music/order.ts';
import { changed } from '../../views/changes.ts';
import { playlistOption, resolvePlaylistId, suggestPlaylists } from '../lookup/playlist.ts';
import { command } from '../shared/define.ts';

export const playlistSort = command({
  name: 'playlist sort',
  summary: 'Sort or shuffle a playlist',
  example: 'playlist:Road trip by:artist',
  options: { playlist: playlistOption, by: z.enum(SORT_ORDERS).describe('The new order') },
  autocomplete: { playlist: suggestPlaylists('edit') },
  async run({ playlist, by }, context) {
    const sorted = await sortPlaylist(
      context,
      context.caller,
      await resolvePlaylistId(context, playlist),
      by,
    );
    const name = bold(sorted.playlist.name);
    return changed(
      sorted,
      by === 'shuffle'
        ? `Shuffled ${name}.`
        : `Sorted ${name} by ${by === 'added' ? 'when each was added' : by}.`,
    );
  },
});
