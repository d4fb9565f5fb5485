import { update } from '../../discord/interactions/handlers.ts';
import type { PlaylistId, TrackId } from '../../music/ids.ts';
import { allows } from '../../music/playlists/playlist.ts';
import { pageOf } from '../../support/paging.ts';
import { playlistPicker } from '../../views/playlists/playlists.ts';
import { routes } from '../../views/shared/routes.ts';
import { resolveAddable, suggestAddable } from '../lookup/addable.ts';
import { playlistsOf, resolvePlaylistId, suggestPlaylists } from '../lookup/playlist.ts';
import { requireTrack } from '../lookup/track.ts';
import { typedText } from '../lookup/typed-text.ts';
import { addOne } from '../shared/adding.ts';
import type { Context } from '../shared/context.ts';
import { command, component, paged } from '../shared/define.ts';

const addById = async (context: Context, playlistId: PlaylistId | null, trackId: TrackId) =>
  addOne(context, playlistId, { track: await requireTrack(context, trackId), isInCatalog: true });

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
    return addOne(context, playlistId, await resolveAddable(context, options.track));
  },
  components: [
    component(routes.add, async ([trackId, playlistId], context) => {
      const message = await addById(context, playlistId, trackId);
      // A list of tracks stays for the next Add; the picker of playlists has served.
      return playlistId ? update(message) : message;
    }),
    component(routes.addTo, async ([trackId, number, tag], context) => {
      const editable = (await playlistsOf(context)).filter(({ role }) => allows(role, 'edit'));
      return editable.length === 0
        ? addById(context, null, trackId)
        : paged(tag, playlistPicker(await requireTrack(context, trackId), pageOf(editable, number)));
    }),
  ],
});
