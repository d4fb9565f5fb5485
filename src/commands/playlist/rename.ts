import { renamePlaylist } from '../../actions/playlists/owner.ts';
import { bold } from '../../discord/replies/text.ts';
import { changed } from '../../views/playlists/changes.ts';
import { playlistOption, resolvePlaylistId, suggestPlaylists } from '../lookup/playlist.ts';
import { typedText } from '../lookup/typed-text.ts';
import { command } from '../shared/define.ts';

export const playlistRename = command({
  name: 'playlist rename',
  summary: 'Give a playlist another name',
  example: 'playlist:Road trip name:Summer',
  options: { playlist: playlistOption, name: typedText('Its new name') },
  autocomplete: { playlist: suggestPlaylists('own') },
  async run({ playlist, name }, context) {
    const renamed = await renamePlaylist(
      context,
      context.caller,
      await resolvePlaylistId(context, playlist),
      name,
    );
    return changed(renamed, `Renamed ${bold(renamed.details.name)} to ${bold(renamed.playlist.name)}.`);
  },
});
