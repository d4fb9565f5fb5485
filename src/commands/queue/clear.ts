import { changeIdOf } from '../../actions/context.ts';
import { pluralize } from '../../support/words.ts';
import { tallyText } from '../../views/playback/player.ts';
import { queueEdited, voteCounted } from '../../views/playback/queue.ts';
import { command } from '../shared/define.ts';
import { control, emptyKept, findPlayer } from '../shared/playback.ts';

export const queueClear = command({
  name: 'queue clear',
  summary: "Remove your waiting tracks, and vote to remove other members'",
  async run(_, context) {
    if (!findPlayer(context)?.queue.current) return emptyKept(context);
    return control(context, (controls) => {
      const before = controls.player.queue.waiting.length;
      const tally = controls.clear();
      const removed = before - controls.player.queue.waiting.length;
      if (tally && removed === 0) return voteCounted(tally);
      const text = tally
        ? `Removed your ${pluralize(removed, 'track')}. The rest needs a majority: ${tallyText(tally)}.`
        : `Removed ${pluralize(removed, 'track')} from the queue.`;
      return queueEdited(text, changeIdOf(context.caller));
    });
  },
});
