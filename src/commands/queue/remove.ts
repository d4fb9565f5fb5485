import { changeIdOf } from '../../actions/context.ts';
import { queueEdited, voteCounted } from '../../views/playback/queue.ts';
import { NAME_WIDTH } from '../../views/playlists/changes.ts';
import { trackName } from '../../views/shared/track-text.ts';
import { entryOption } from '../lookup/entry.ts';
import { resolveWaitingId, suggestWaiting } from '../lookup/waiting.ts';
import { command } from '../shared/define.ts';
import { control, requirePlayer } from '../shared/playback.ts';

export const queueRemove = command({
  name: 'queue remove',
  summary: 'Take a waiting track out of the queue',
  example: 'entry:3',
  options: { entry: entryOption },
  autocomplete: { entry: suggestWaiting },
  async run(options, context) {
    const id = await resolveWaitingId(requirePlayer(context), options.entry);
    return control(context, (controls) => {
      const entry = controls.waitingEntry(id);
      const tally = controls.remove(entry);
      if (tally) return voteCounted(tally);
      const text = `Removed ${trackName(entry.track, NAME_WIDTH)} from the queue.`;
      return queueEdited(text, changeIdOf(context.caller));
    });
  },
});
