import { card } from '../discord/replies/message.ts';
import type { EntryId } from '../music/ids.ts';
import { voteCounted } from '../views/playback/queue.ts';
import { NAME_WIDTH } from '../views/playlists/changes.ts';
import { routes } from '../views/shared/routes.ts';
import { trackName } from '../views/shared/track-text.ts';
import type { Context } from './shared/context.ts';
import { command, component } from './shared/define.ts';
import { control, requirePlayer } from './shared/playback.ts';

const skipEntry = (context: Context, id: EntryId | undefined) =>
  control(context, (controls) => {
    const { track } = controls.current;
    const tally = controls.skip(id);
    return tally ? voteCounted(tally) : card('done', `Skipped ${trackName(track, NAME_WIDTH)}.`);
  });

export const skip = command({
  name: 'skip',
  summary: "Skip your track, or vote to skip another member's",
  // The track is the one that plays as the command arrives, so two at once do not skip two.
  run: async (_, context) => skipEntry(context, requirePlayer(context).queue.current?.id),
  components: [component(routes.skip, ([id], context) => skipEntry(context, id))],
});
