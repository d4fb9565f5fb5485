import { dedupePlaylist } from '../../actions/playlists/entries.ts';
import { bold } from '../../discord/replies/text.ts';
import { pluralize } from '../../support/words.ts';
import { changed } from '../../views/playlists/changes.ts';
import { playlistOption, resolvePlaylistId, suggestPlaylists } from '../lookup/playlist.ts';
import { command } from '../shared/define.ts';

export const playlistDedupe = command({
  name: 'playlist dedupe',
  summary: 'Remove duplicates, keeping the first of each',
  example: 'playlist:Road trip',
  options: { playlist: playlistOption },
  autocomplete: { playlist: suggestPlaylists('edit') },
  async run({ playlist }, context) {
    const done = await dedupePlaylist(context, context.caller, await resolvePlaylistId(context, playlist));
    return changed(
      done,
      `Removed ${pluralize(done.change.removed.length, 'duplicate')} from ${bold(done.playlist.name)}.`,
    );
  },
});
