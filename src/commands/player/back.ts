import { card } from '../../discord/replies/message.ts';
import { voteCounted } from '../../views/playback/queue.ts';
import { NAME_WIDTH } from '../../views/playlists/changes.ts';
import { trackName } from '../../views/shared/track-text.ts';
import { command } from '../shared/define.ts';
import { control } from '../shared/playback.ts';

export const playerBack = command({
  name: 'player back',
  summary: 'Go back to the previous track',
  run: (_, context) =>
    control(context, (controls) => {
      const tally = controls.back();
      if (tally) return voteCounted(tally);
      return card('done', `Went back to ${trackName(controls.current.track, NAME_WIDTH)}.`);
    }),
});
