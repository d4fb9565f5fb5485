import { card } from '../discord/replies/message.ts';
import { voteCounted } from '../views/playback/queue.ts';
import { command } from './shared/define.ts';
import { control, emptyKept, findPlayer } from './shared/playback.ts';

export const stop = command({
  name: 'stop',
  summary: 'Stop the music, empty the queue and leave the voice channel',
  async run(_, context) {
    if (!findPlayer(context)) return emptyKept(context);
    return control(context, (controls) => {
      const tally = controls.stop();
      return tally ? voteCounted(tally) : card('done', 'Stopped, and left the voice channel.');
    });
  },
});
