import { uninviteEditor } from '../../actions/playlists/sharing.ts';
import { memberOption } from '../../discord/interactions/options.ts';
import { bold, lines, mention } from '../../discord/replies/text.ts';
import { changed } from '../../views/playlists/changes.ts';
import { playlistOption, resolvePlaylistId, suggestPlaylists } from '../lookup/playlist.ts';
import { command } from '../shared/define.ts';

export const playlistUninvite = command({
  name: 'playlist uninvite',
  summary: "Take back a member's invitation to edit",
  example: 'playlist:Road trip member:@friend',
  options: { playlist: playlistOption, member: memberOption().describe('Which editor') },
  autocomplete: { playlist: suggestPlaylists('own') },
  async run({ playlist, member }, context) {
    const done = await uninviteEditor(
      context,
      context.caller,
      await resolvePlaylistId(context, playlist),
      member.id,
    );
    const isStillOpen = Object.values(done.details.shares).includes('edit');
    const text = lines(
      `${mention(member.id)} is no longer an invited editor of ${bold(done.playlist.name)}. The tracks they added stay.`,
      isStillOpen && 'It is still open to a whole server for editing: `/playlist share` changes that.',
    );
    return changed(done, text);
  },
});
