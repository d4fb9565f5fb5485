import { z } from 'zod';
import { requirePlaylist } from '../../actions/playlists/access.ts';
import { sharePlaylist } from '../../actions/playlists/sharing.ts';
import { update } from '../../discord/interactions/handlers.ts';
import { button } from '../../discord/replies/message.ts';
import { bold, lines } from '../../discord/replies/text.ts';
import type { PlaylistId } from '../../music/ids.ts';
import { ACCESS_WORDS, SHARING_LEVELS } from '../../music/playlists/playlist.ts';
import { Refusal } from '../../support/errors.ts';
import { pluralize } from '../../support/words.ts';
import { changed } from '../../views/playlists/changes.ts';
import { shareMenu } from '../../views/playlists/menus.ts';
import { routes } from '../../views/shared/routes.ts';
import { playlistOption, resolvePlaylistId, suggestPlaylists } from '../lookup/playlist.ts';
import { type Context, requireGuild } from '../shared/context.ts';
import { command, component } from '../shared/define.ts';

async function share(context: Context, id: PlaylistId, access: (typeof SHARING_LEVELS)[number]) {
  const { caller } = context;
  if (!caller.guildId && access !== 'private') {
    throw new Refusal(
      'A playlist is shared with one server at a time, so run this there. /playlist invite works anywhere.',
    );
  }
  const shared = await sharePlaylist(context, caller, id, caller.guildId, access);
  const { name } = shared.playlist;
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
}

export const playlistShare = command({
  name: 'playlist share',
  summary: 'Open a playlist to this server, or close it again',
  example: 'playlist:Road trip access:edit',
  options: {
    playlist: playlistOption,
    access: z.enum(SHARING_LEVELS).describe('What everyone in this server may do'),
  },
  autocomplete: { playlist: suggestPlaylists('own') },
  run: async ({ playlist, access }, context) =>
    share(context, await resolvePlaylistId(context, playlist), access),
  components: [
    component(routes.share, async ([id, access], context) =>
      access
        ? update(await share(context, id, access))
        : shareMenu(await requirePlaylist(context.store, context.caller, id, 'own'), requireGuild(context)),
    ),
  ],
});
