import { z } from 'zod';
import { card } from '../../discord/replies/message.ts';
import { LOOP_MODES } from '../../music/queue.ts';
import { command } from '../shared/define.ts';
import { control } from '../shared/playback.ts';

const OUTCOMES = {
  off: 'Looping is off.',
  track: 'Each track now repeats until it is skipped.',
  queue: 'Each track now goes back to the end of the queue once it has played.',
};

export const playerLoop = command({
  name: 'player loop',
  summary: 'Repeat the track or the queue',
  example: 'mode:queue',
  options: { mode: z.enum(LOOP_MODES).describe('What to repeat') },
  run: ({ mode }, context) =>
    control(context, ({ player }) => {
      player.setLoop(mode);
      return card('done', OUTCOMES[mode]);
    }),
});
