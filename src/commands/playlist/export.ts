import { z } from 'zod';
import { refuseOutOfRange } from '../../actions/playlists/entries.ts';
import { bold } from '../../discord/text.ts';
import { fitAttachment } from '../../files/attachments.ts';
import { writePlaylist } from '../../files/write-playlist.ts';
import { pluralize } from '../../support/words.ts';
import { playlistOption, resolvePlaylist, suggestPlaylists } from '../lookup/playlist.ts';
import { command } from '../shared/define.ts';
import { sendFiles } from '../shared/send-files.ts';

export const playlistExport = command({
  name: 'playlist export',
  summary: 'Download a playlist as a file',
  example: 'playlist:Road trip format:text',
  options: {
    playlist: playlistOption,
    format: z
      .enum(['csv', 'm3u', 'xspf', 'text'])
      .default('csv')
      .describe('csv unless you choose; text suits transfer services'),
  },
  autocomplete: { playlist: suggestPlaylists('view') },
  async run(options, context) {
    const playlist = await resolvePlaylist(context, options.playlist, 'view');
    const tracks = (await context.store.entries.all(playlist)).map(({ track }) => track);
    refuseOutOfRange(playlist, 1, tracks.length);
    const file = await writePlaylist(options.format, playlist.name, tracks);
    return sendFiles(
      `${bold(playlist.name)}: ${pluralize(tracks.length, 'track')}.`,
      await fitAttachment(file, context.caller.attachmentLimit),
    );
  },
});
