import { createPlaylist } from '../../actions/playlists/create.ts';
import { bold } from '../../discord/replies/text.ts';
import { entriesOf } from '../../music/queue.ts';
import { NOTHING_PLAYS } from '../../player/controls.ts';
import { Refusal } from '../../support/errors.ts';
import { pluralize } from '../../support/words.ts';
import { changed } from '../../views/playlists/changes.ts';
import { typedText } from '../lookup/typed-text.ts';
import { command } from '../shared/define.ts';
import { findPlayer, requireKept } from '../shared/playback.ts';

export const queueSave = command({
  name: 'queue save',
  summary: 'Keep the playing and waiting tracks as a playlist of yours',
  example: 'name:Friday night',
  options: { name: typedText('What to call the playlist') },
  async run({ name }, context) {
    const { queue } = findPlayer(context) ?? (await requireKept(context));
    const tracks = entriesOf(queue).flatMap(({ track, isLive }) => (isLive ? [] : track));
    const limit = context.settings.MAX_PLAYLIST_ENTRIES;
    if (queue.current?.isLive)
      throw new Refusal(
        'Only a station is playing, and a playlist cannot hold one. Its card can add the song.',
      );
    if (tracks.length === 0) throw new Refusal(NOTHING_PLAYS);
    if (tracks.length > limit) {
      throw new Refusal(
        `The queue has more than ${pluralize(limit, 'track')}, which is the limit for one playlist. Save it when it is shorter.`,
      );
    }
    const made = await createPlaylist(context, context.caller, 'copy', { chosen: name }, tracks);
    return changed(
      made,
      `Saved ${pluralize(tracks.length, 'track')} as your new playlist ${bold(made.playlist.name)}.`,
    );
  },
});
