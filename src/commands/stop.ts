import { controlled } from '../views/queue.ts';
import { command } from './shared/define.ts';
import { control } from './shared/playback.ts';

export const stop = command({
  name: 'stop',
  summary: 'Stop the music, empty the queue and leave the voice channel',
  run: (_, context) =>
    control(context, (controls) => controlled(controls.stop(), 'Stopped, and left the voice channel.')),
});
