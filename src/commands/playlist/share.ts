import { z } from 'zod';
import { sharePlaylist } from '../../actions/playlists/owner.ts';
import { button } from '../../discord/message.ts';
import { bold, lines } from '../../discord/text.ts';
import { ACCESS_WORDS } from '../../music/playlist.ts';
import { Refusal } from '../../support/errors.ts';
import { pluralize } from '../../support/words.ts';
import { changed } from '../../views/changes.ts';
import { routes } from '../../views/routes.ts';
import { playlistOption, resolvePlaylistId, suggestPlaylists } from '../lookup/playlist.ts';
import { command } from '../shared/define.ts';

export const playlistShare = command({
  name: 'playlist share',
  summary: 'Open a playlist to this server, or close it again',
  example: 'playlist:Road trip access:edit',
  options: {
    playlist: playlistOption,
    access: z.enum(['private', 'view', 'edit']).describe('What everyone in this server may do'),
  },
  autocomplete: { playlist: suggestPlaylists('own') },
  async run({ playlist, access }, context) {
    const { caller } = context;
    if (!caller.guildId && access !== 'private') {
      throw new Refusal(
        'A playlist is shared with one server at a time, so run this there. /playlist invite works anywhere.',
      );
    }
    const shared = await sharePlaylist(
      context,
      caller,
      await resolvePlaylistId(context, playlist),
      caller.guildId,
      access,
    );
    const { id, name } = shared.playlist;
    if (access !== 'private') {
      return changed(shared, `${bold(name)} is now ${ACCESS_WORDS[access]}.`, {
        buttons: [button('Post to channel', routes.postPlaylist.id(id))],
      });
    }
    const { length: editors } = shared.details.editors;
    const invited =
      editors > 0 && `It still has ${pluralize(editors, 'invited editor')}: see \`/playlist uninvite\`.`;
    return changed(
      shared,
      lines(
        `${bold(name)} is now private: no longer shared with ${caller.guildId ? 'this' : 'any'} server.`,
        invited,
      ),
    );
  },
});
