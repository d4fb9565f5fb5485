import { card } from '../../discord/replies/message.ts';
import { formatLength, parseTypedLength } from '../../music/tracks/lengths.ts';
import { Refusal } from '../../support/errors.ts';
import { voteCounted } from '../../views/playback/queue.ts';
import { typedText } from '../lookup/typed-text.ts';
import { command } from '../shared/define.ts';
import { control } from '../shared/playback.ts';

/** Seconds from the start. A sign makes the time count from where the track is. */
function secondsOf(typed: string, positionMs: number): number {
  const [, sign = '', time = ''] = /^([+-]?)(.*)$/.exec(typed) ?? [];
  const seconds = /^0+(:00)*$/.test(time) ? 0 : parseTypedLength(time);
  if (seconds === null)
    throw new Refusal(`“${typed}” is no time. Type it as 1:30 or 90, or as +30 or -30 to jump from here.`);
  return sign ? Math.max(0, Math.round(positionMs / 1000) + Number(sign + seconds)) : seconds;
}

export const playerSeek = command({
  name: 'player seek',
  summary: 'Jump to a time in the track',
  example: 'to:1:30',
  options: { to: typedText('A time such as 1:30, or +30 or -30 for seconds from here') },
  run: ({ to }, context) =>
    control(context, (controls) => {
      const seconds = secondsOf(to, controls.player.positionMs);
      const tally = controls.seek(seconds);
      return tally ? voteCounted(tally) : card('done', `Jumped to ${formatLength(seconds)}.`);
    }),
});
