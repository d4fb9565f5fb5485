import { z } from 'zod';
import { requirePlaylist } from '../../actions/playlists/access.ts';
import { refuseIfEmpty } from '../../actions/playlists/entries.ts';
import { bold } from '../../discord/replies/text.ts';
import { fitAttachment } from '../../files/attachments.ts';
import { PLAYLIST_FORMATS, type PlaylistFormat, writePlaylist } from '../../files/write-playlist.ts';
import type { Playlist } from '../../music/playlists/playlist.ts';
import { pluralize } from '../../support/words.ts';
import { exportMenu } from '../../views/playlists/menus.ts';
import { routes } from '../../views/shared/routes.ts';
import { playlistOption, resolvePlaylist, suggestPlaylists } from '../lookup/playlist.ts';
import type { Context } from '../shared/context.ts';
import { command, component } from '../shared/define.ts';
import { sendFiles } from '../shared/send-files.ts';

async function send(context: Context, playlist: Playlist, format: PlaylistFormat) {
  const tracks = (await context.store.entries.all(playlist)).map(({ track }) => track);
  refuseIfEmpty(playlist, tracks.length);
  const file = await writePlaylist(format, playlist.name, tracks);
  return sendFiles(
    `${bold(playlist.name)}: ${pluralize(tracks.length, 'track')}.`,
    await fitAttachment(file, context.caller.attachmentLimit),
  );
}

export const playlistExport = command({
  name: 'playlist export',
  summary: 'Download a playlist as a file',
  example: 'playlist:Road trip format:text',
  options: {
    playlist: playlistOption,
    format: z
      .enum(PLAYLIST_FORMATS)
      .default('csv')
      .describe('csv unless you choose; text suits transfer services'),
  },
  autocomplete: { playlist: suggestPlaylists('view') },
  run: async ({ playlist, format }, context) =>
    send(context, await resolvePlaylist(context, playlist, 'view'), format),
  components: [
    component(routes.exportPlaylist, async ([id, format], context) => {
      const playlist = await requirePlaylist(context.store, context.caller, id, 'view');
      return format ? send(context, playlist, format) : exportMenu(playlist);
    }),
  ],
});
