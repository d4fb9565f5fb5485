import { addEntry } from '../../actions/playlists/entries.ts';
import { update } from '../../discord/handlers.ts';
import type { PlaylistId } from '../../music/ids.ts';
import { allows } from '../../music/playlist.ts';
import type { Track } from '../../music/track.ts';
import { pageNumberAt, pageOf } from '../../support/paging.ts';
import { added } from '../../views/changes.ts';
import { playlistPicker } from '../../views/playlists.ts';
import { routes } from '../../views/routes.ts';
import { resolveAddable, suggestAddable } from '../lookup/addable.ts';
import { playlistsOf, resolvePlaylistId, suggestPlaylists } from '../lookup/playlist.ts';
import { requireTrack } from '../lookup/track.ts';
import { typedText } from '../lookup/typed-text.ts';
import type { Context } from '../shared/context.ts';
import { command, component, paged } from '../shared/define.ts';

async function add(context: Context, playlistId: PlaylistId | null, track: Track, isInCatalog = true) {
  const performed = await addEntry(context, context.caller, playlistId, track);
  return added(performed, track, isInCatalog, pageNumberAt(performed.details.entries));
}

export const playlistAdd = command({
  name: 'playlist add',
  summary: 'Add a track to a playlist',
  example: 'track:abba waterloo',
  options: {
    track: typedText('Words of the title or artist, a link, or Artist - Title'),
    playlist: typedText('Which playlist. Left out: the one you used last').optional(),
  },
  autocomplete: { track: suggestAddable, playlist: suggestPlaylists('edit') },
  async run(options, context) {
    const playlistId = options.playlist ? await resolvePlaylistId(context, options.playlist) : null;
    const { track, isInCatalog } = await resolveAddable(context, options.track);
    return add(context, playlistId, track, isInCatalog);
  },
  components: [
    component(routes.add, async ([trackId, playlistId], context) => {
      const message = await add(context, playlistId, await requireTrack(context, trackId));
      // A list of tracks stays for the next Add; the picker of playlists has served.
      return playlistId ? update(message) : message;
    }),
    component(routes.addTo, async ([trackId, number, tag], context) => {
      const track = await requireTrack(context, trackId);
      const editable = (await playlistsOf(context)).filter(({ role }) => allows(role, 'edit'));
      return editable.length === 0
        ? add(context, null, track)
        : paged(tag, playlistPicker(track, pageOf(editable, number)));
    }),
  ],
});
