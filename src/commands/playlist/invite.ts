import { inviteEditor } from '../../actions/playlists/sharing.ts';
import { memberOption } from '../../discord/interactions/options.ts';
import { bold, lines, mention, subtext } from '../../discord/replies/text.ts';
import { Refusal } from '../../support/errors.ts';
import { changed } from '../../views/playlists/changes.ts';
import { playlistOption, resolvePlaylistId, suggestPlaylists } from '../lookup/playlist.ts';
import { command } from '../shared/define.ts';

export const playlistInvite = command({
  name: 'playlist invite',
  summary: 'Let a member edit a playlist with you',
  example: 'playlist:Road trip member:@friend',
  options: { playlist: playlistOption, member: memberOption().describe('Who may edit it') },
  autocomplete: { playlist: suggestPlaylists('own') },
  async run({ playlist, member }, context) {
    if (member.isBot) throw new Refusal('A bot cannot edit playlists. Invite a person.');
    const invited = await inviteEditor(
      context,
      context.caller,
      await resolvePlaylistId(context, playlist),
      member.id,
    );
    const hint = subtext('The bot sends them no message, so tell them: it is in their `/playlist list`.');
    return changed(
      invited,
      lines(`${mention(member.id)} can now edit ${bold(invited.playlist.name)}.`, hint),
    );
  },
});
