import { removeEntry } from '../../actions/playlists/entries.ts';
import { update } from '../../discord/interactions/handlers.ts';
import { bold } from '../../discord/replies/text.ts';
import type { EntryId, PlaylistId } from '../../music/ids.ts';
import { changed, NAME_WIDTH } from '../../views/playlists/changes.ts';
import { routes } from '../../views/shared/routes.ts';
import { trackName } from '../../views/shared/track-text.ts';
import { entryOption, resolveEntryId, suggestEntries } from '../lookup/entry.ts';
import { playlistOption, resolvePlaylist, suggestPlaylists } from '../lookup/playlist.ts';
import type { Context } from '../shared/context.ts';
import { command, component } from '../shared/define.ts';

async function remove(context: Context, playlistId: PlaylistId, entryId: EntryId) {
  const removed = await removeEntry(context, context.caller, playlistId, entryId);
  return changed(
    removed,
    `Removed ${trackName(removed.details.track, NAME_WIDTH)} from ${bold(removed.playlist.name)}.`,
  );
}

export const playlistRemove = command({
  name: 'playlist remove',
  summary: 'Take a track out of a playlist',
  example: 'playlist:Road trip entry:3',
  options: { playlist: playlistOption, entry: entryOption },
  autocomplete: { playlist: suggestPlaylists('edit'), entry: suggestEntries },
  async run(options, context) {
    const playlist = await resolvePlaylist(context, options.playlist, 'edit');
    return remove(context, playlist.id, await resolveEntryId(context, playlist, options.entry));
  },
  components: [
    component(routes.removeEntry, async ([playlistId, entryId], context) =>
      update(await remove(context, playlistId, entryId)),
    ),
  ],
});
