import { card } from '../discord/message.ts';
import { Refusal } from '../support/errors.ts';
import { NAME_WIDTH } from '../views/changes.ts';
import { HOLDS } from '../views/player.ts';
import { routes } from '../views/routes.ts';
import { trackName } from '../views/track-text.ts';
import type { Context } from './shared/context.ts';
import { command, component } from './shared/define.ts';
import { control } from './shared/playback.ts';

const run = (_: unknown, context: Context) =>
  control(context, ({ player, current }) => {
    if (!player.isPaused && !player.hold) throw new Refusal('The music is not paused. /pause pauses it.');
    player.setPaused(false);
    return card(
      'done',
      player.hold ? HOLDS[player.hold] : `Resumed ${trackName(current.track, NAME_WIDTH)}.`,
    );
  });

export const resume = command({
  name: 'resume',
  summary: 'Go on with paused music',
  run,
  components: [component(routes.resume, run)],
});
