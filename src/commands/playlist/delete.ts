import { deletePlaylist } from '../../actions/playlists/owner.ts';
import { bold } from '../../discord/replies/text.ts';
import { UNDO_DAYS } from '../../music/playlists/change.ts';
import { pluralize } from '../../support/words.ts';
import { changed } from '../../views/playlists/changes.ts';
import { playlistOption, resolvePlaylistId, suggestPlaylists } from '../lookup/playlist.ts';
import { command } from '../shared/define.ts';

export const playlistDelete = command({
  name: 'playlist delete',
  summary: 'Delete a playlist. Undo brings it back',
  example: 'playlist:Road trip',
  options: { playlist: playlistOption },
  autocomplete: { playlist: suggestPlaylists('own') },
  async run({ playlist }, context) {
    const deleted = await deletePlaylist(context, context.caller, await resolvePlaylistId(context, playlist));
    const tracks = pluralize(deleted.details.entries, 'track');
    return changed(
      deleted,
      `Deleted ${bold(deleted.playlist.name)}, with its ${tracks}. Undo works for ${UNDO_DAYS} days.`,
    );
  },
});
