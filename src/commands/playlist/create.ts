import { createPlaylist } from '../../actions/playlists/create.ts';
import { bold } from '../../discord/replies/text.ts';
import { browseButtons } from '../../views/catalog/listings.ts';
import { changed } from '../../views/playlists/changes.ts';
import { typedText } from '../lookup/typed-text.ts';
import { command } from '../shared/define.ts';

export const playlistCreate = command({
  name: 'playlist create',
  summary: 'Start a new playlist',
  example: 'name:Road trip',
  options: { name: typedText('What to call it') },
  async run({ name }, context) {
    const made = await createPlaylist(context, context.caller, 'create', { chosen: name });
    const text = `Created ${bold(made.playlist.name)}. Tracks now go there when you use \`/playlist add\` or press Add.`;
    return changed(made, text, { buttons: context.caller.guildId ? browseButtons() : [] });
  },
});
