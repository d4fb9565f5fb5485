import { card } from '../discord/replies/message.ts';
import { Refusal } from '../support/errors.ts';
import { NAME_WIDTH } from '../views/playlists/changes.ts';
import { routes } from '../views/shared/routes.ts';
import { trackName } from '../views/shared/track-text.ts';
import type { Context } from './shared/context.ts';
import { command, component } from './shared/define.ts';
import { control } from './shared/playback.ts';

const run = (_: unknown, context: Context) =>
  control(context, ({ player, current }) => {
    if (player.isPaused) throw new Refusal('The music is already paused. /resume goes on with it.');
    player.setPaused(true);
    return card('done', `Paused ${trackName(current.track, NAME_WIDTH)}. \`/resume\` goes on with it.`);
  });

export const pause = command({
  name: 'pause',
  summary: 'Pause the music',
  run,
  components: [component(routes.pause, run)],
});
