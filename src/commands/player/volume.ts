import { z } from 'zod';
import { card } from '../../discord/replies/message.ts';
import { Refusal } from '../../support/errors.ts';
import { command } from '../shared/define.ts';
import { control } from '../shared/playback.ts';

const MAX_PERCENT = 150;

export const playerVolume = command({
  name: 'player volume',
  summary: 'Set the volume for everyone',
  example: 'percent:50',
  options: { percent: z.int().describe(`From 0 to ${MAX_PERCENT}; 100 is the usual`) },
  run: ({ percent }, context) =>
    control(context, ({ player }) => {
      if (percent < 0 || percent > MAX_PERCENT)
        throw new Refusal(`Choose a volume from 0 to ${MAX_PERCENT}.`);
      player.setVolume(percent);
      return card('done', `The volume is now ${percent}%.`);
    }),
});
