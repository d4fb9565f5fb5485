import { z } from 'zod';
import { changeIdOf } from '../../actions/context.ts';
import { queueEdited, voteCounted } from '../../views/playback/queue.ts';
import { NAME_WIDTH } from '../../views/playlists/changes.ts';
import { trackName } from '../../views/shared/track-text.ts';
import { entryOption } from '../lookup/entry.ts';
import { resolveWaitingId, suggestWaiting } from '../lookup/waiting.ts';
import { command } from '../shared/define.ts';
import { control, requirePlayer } from '../shared/playback.ts';

export const queueMove = command({
  name: 'queue move',
  summary: 'Move a waiting track to another position',
  example: 'entry:5 to:1',
  options: { entry: entryOption, to: z.int().describe('Its new position, from 1') },
  autocomplete: { entry: suggestWaiting },
  async run(options, context) {
    const id = await resolveWaitingId(requirePlayer(context), options.entry);
    return control(context, (controls) => {
      const entry = controls.waitingEntry(id);
      const tally = controls.move(entry, options.to);
      if (tally) return voteCounted(tally);
      const text = `Moved ${trackName(entry.track, NAME_WIDTH)} to position ${options.to}.`;
      return queueEdited(text, changeIdOf(context.caller));
    });
  },
});
