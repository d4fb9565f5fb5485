import { requirePlaylist } from '../../actions/playlists/access.ts';
import { sharePlaylist } from '../../actions/playlists/sharing.ts';
import { memberOption } from '../../discord/interactions/options.ts';
import { bold } from '../../discord/replies/text.ts';
import type { PlaylistId } from '../../music/ids.ts';
import { sizeOf } from '../../music/playlists/playlist.ts';
import { pageOf } from '../../support/paging.ts';
import { changed } from '../../views/playlists/changes.ts';
import { membersOn, type PlaylistPage, playlistPage } from '../../views/playlists/playlists.ts';
import { routes } from '../../views/shared/routes.ts';
import { playlistOption, resolvePlaylistId, suggestPlaylists } from '../lookup/playlist.ts';
import { playableEntries } from '../shared/audio-facts.ts';
import { type Context, requireGuild } from '../shared/context.ts';
import { command, component, type Posting, paged, postComponent } from '../shared/define.ts';

async function readPage(context: Context, id: PlaylistId, number: number): Promise<PlaylistPage> {
  const { store, caller, members } = context;
  const playlist = await requirePlaylist(store, caller, id, 'view');
  const entries = await store.entries.listed(playlist);
  const size = sizeOf(entries.map(({ track }) => track));
  const shown = { playlist, size, page: pageOf(entries, number), viewer: caller };
  const [names, playable] = await Promise.all([
    members.namesOf(membersOn(shown)),
    playableEntries(
      context,
      shown.page.items.map(({ track }) => track),
    ),
  ]);
  return { ...shown, names, playable };
}

/** A posted playlist must open for whoever clicks it, so posting shares it. */
async function post(context: Context, id: PlaylistId): Promise<Posting> {
  const guildId = requireGuild(context);
  const { shares } = await requirePlaylist(context.store, context.caller, id, 'view');
  const shared = guildId in shares ? null : await sharePlaylist(context, context.caller, id, guildId, 'view');
  return {
    message: playlistPage(await readPage(context, id, 0), { posted: true }),
    async after(followUp) {
      if (shared)
        await followUp(
          changed(shared, `Posting has shared ${bold(shared.playlist.name)} with this server for viewing.`),
        );
    },
  };
}

export const playlistShow = command({
  name: 'playlist show',
  summary: "Show a playlist's tracks",
  example: 'playlist:Road trip',
  options: {
    playlist: playlistOption,
    member: memberOption().optional().describe('Whose playlist, if not your own'),
  },
  autocomplete: { playlist: suggestPlaylists('view') },
  run: async ({ playlist, member }, context) =>
    playlistPage(await readPage(context, await resolvePlaylistId(context, playlist, member?.id), 0)),
  components: [
    component(routes.playlist, async ([id, number, tag], context, { selected }) =>
      paged(tag, playlistPage(await readPage(context, id, Number.parseInt(selected, 10) || number))),
    ),
    postComponent(routes.postPlaylist, ([id], context) => post(context, id)),
  ],
});
