import { requirePlaylist } from '../../actions/playlists/access.ts';
import { createPlaylist } from '../../actions/playlists/create.ts';
import { bold } from '../../discord/replies/text.ts';
import type { PlaylistId } from '../../music/ids.ts';
import { pluralize } from '../../support/words.ts';
import { changed } from '../../views/playlists/changes.ts';
import { routes } from '../../views/shared/routes.ts';
import { playlistOption, resolvePlaylistId, suggestPlaylists } from '../lookup/playlist.ts';
import { typedText } from '../lookup/typed-text.ts';
import type { Context } from '../shared/context.ts';
import { command, component } from '../shared/define.ts';

async function copy(context: Context, id: PlaylistId, name?: string) {
  const source = await requirePlaylist(context.store, context.caller, id, 'view');
  const tracks = (await context.store.entries.all(source)).map(({ track }) => track);
  const made = await createPlaylist(
    context,
    context.caller,
    'copy',
    name ? { chosen: name } : { suggested: source.name },
    tracks,
  );
  return changed(
    made,
    `Copied ${pluralize(tracks.length, 'track')} from ${bold(source.name)} into your new playlist ${bold(made.playlist.name)}.`,
  );
}

export const playlistCopy = command({
  name: 'playlist copy',
  summary: 'Make your own copy of a playlist',
  example: 'playlist:Road trip name:Road trip 2',
  options: { playlist: playlistOption, name: typedText('What to call the copy').optional() },
  autocomplete: { playlist: suggestPlaylists('view') },
  run: async ({ playlist, name }, context) => copy(context, await resolvePlaylistId(context, playlist), name),
  components: [component(routes.copyPlaylist, ([id], context) => copy(context, id))],
});
