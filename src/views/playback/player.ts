import { fitToLimits } from '../../discord/replies/fit.ts';
import {
  type Button,
  button,
  type CardPart,
  card,
  type Message,
  type MessageFile,
  row,
  withPicture,
} from '../../discord/replies/message.ts';
import {
  channelMention,
  escapeText,
  heading,
  joinWithDots,
  lines,
  type MemberNames,
  memberName,
  relativeTime,
  subtext,
} from '../../discord/replies/text.ts';
import type { QueueEntry } from '../../music/queue.ts';
import { songKeyOf } from '../../music/station.ts';
import { creditOf } from '../../music/tracks/credits.ts';
import { formatLength } from '../../music/tracks/lengths.ts';
import { type Ending, type Hold, MAX_FAILURES_IN_A_ROW, type Player } from '../../player/player.ts';
import type { Motion, Tally } from '../../player/votes.ts';
import { formatNumber } from '../../support/words.ts';
import { OPEN, routes } from '../shared/routes.ts';
import { trackName } from '../shared/track-text.ts';
import { keptCard } from './kept.ts';

const MAX_REASON_LENGTH = 200;
const MAX_TALLIES_SHOWN = 3;

const HOLDS: Record<Hold, string> = {
  paused: 'Paused.',
  failing: `Paused, because ${MAX_FAILURES_IN_A_ROW} tracks in a row could not be played. Resume tries the next.`,
  muted: 'The music waits, because a moderator has muted the bot.',
  suppressed: 'The music waits for a moderator to let the bot speak.',
  alone: 'The music waits until someone is listening.',
  reconnecting: "The music waits, because Discord's voice server is out of reach. It goes on by itself.",
  outage: 'The music waits, because the music library is out of reach. It goes on by itself.',
};

export const holdText = ({ hold, queue }: Player): string | null =>
  hold === 'outage' && queue.current?.isLive
    ? 'The music waits, because the station is out of reach. It goes on by itself.'
    : hold && HOLDS[hold];

const ENDINGS: Record<Exclude<Ending, 'shutdown'>, string> = {
  stopped: 'The music was stopped.',
  idle: 'The bot left the voice channel, since nothing was playing.',
  alone: 'The bot left the voice channel, since nobody was listening.',
  kicked: 'The bot was disconnected from the voice channel.',
  lost: 'The bot lost its connection to the voice channel, and could not get it back.',
  outage: 'The bot left the voice channel, since the music library stayed out of reach.',
  away: 'The bot was away for too long to come back by itself.',
  full: 'The bot is playing in as many other servers as it can.',
  unavailable: 'This server may no longer use the music library.',
};

const endingText = (ending: keyof typeof ENDINGS, { queue }: Player): string =>
  ending === 'outage' && queue.current?.isLive
    ? 'The bot left the voice channel, since the station stayed out of reach.'
    : ENDINGS[ending];

const MOTIONS: Record<Motion, string> = {
  skip: 'skip',
  back: 'go back',
  seek: 'jump within the track',
  stop: 'stop',
  clear: "clear others' tracks",
  remove: 'remove a track',
  move: 'move a track',
  tune: 'change the station',
};

export const tallyText = ({ motion, votes, needed }: Tally): string =>
  `${votes} of ${needed} votes to ${MOTIONS[motion]}`;

export const queueButton = (): Button => button('Queue', routes.queue.id(0, OPEN));

export function requesterText(player: Player, entry: QueueEntry, names: MemberNames, width: number): string {
  const userId = player.requesters.memberOf(entry);
  return `asked for by ${userId ? memberName(userId, names.get(userId), width) : 'a former member'}`;
}

/** Discord counts a relative time down by itself, so the card needs no edits while a track plays. */
export function timeText({ positionMs, hold }: Player, { track: { seconds }, isLive }: QueueEntry): string {
  if (isLive) return 'live radio';
  const played = Math.round(positionMs / 1000);
  if (seconds === null) return hold ? `at ${formatLength(played)}` : '';
  const left = Math.max(0, seconds - played);
  const end = hold
    ? `${formatLength(left)} left`
    : `ends ${relativeTime(new Date(Date.now() + left * 1000))}`;
  return joinWithDots(formatLength(seconds), end);
}

export const settingsText = ({ queue: { loop }, volume }: Player): string =>
  joinWithDots(loop !== 'off' && `looping the ${loop}`, volume !== 100 && `volume ${volume}%`);

const failuresText = ({ failures }: Player, width: number): string =>
  lines(
    ...failures.map(({ track, reason }) =>
      subtext(`Passed over ${trackName(track, width)}. ${escapeText(reason, MAX_REASON_LENGTH)}`),
    ),
  );

/** What holds the music up, the open votes, and the tracks that failed. */
export const noticesOf = (player: Player, width: number): string =>
  lines(
    player.queue.current && player.hold && `**${holdText(player)}**`,
    player.hold === 'outage' && subtext(escapeText(player.outage ?? '', MAX_REASON_LENGTH)),
    ...player.votes.tallies.slice(-MAX_TALLIES_SHOWN).map((tally) => `${tallyText(tally)}.`),
    failuresText(player, width),
  );

export const controlButtons = (
  { isPaused, song }: Player,
  { id, track, isInCatalog }: QueueEntry,
  also?: Button | false,
): CardPart =>
  row(
    button(isPaused ? 'Resume' : 'Pause', (isPaused ? routes.resume : routes.pause).id(), {
      style: 'Primary',
    }),
    button('Skip', routes.skip.id(id)),
    isInCatalog && button('Star', routes.star.id(track.id)),
    isInCatalog && button('Add to my playlist', routes.add.id(track.id, null)),
    song !== '' && button('Add to my playlist', routes.addSong.id(songKeyOf(song))),
    also,
  );

function nextText({ queue: { current, waiting } }: Player, width: number): string {
  if (current?.isLive) return 'A track from `/play` is heard at once, and then the station returns.';
  const [next] = waiting;
  if (!next) return 'Nothing is next. Add to the queue with `/play`.';
  const more = waiting.length > 1 ? `, and ${formatNumber(waiting.length - 1)} more` : '';
  return `Next: ${trackName(next.track, width)}${more}`;
}

/** The public card that follows a player. */
export function playerCard(player: Player, names: MemberNames, cover: MessageFile | null): Message {
  const { ending, queue, kept } = player;
  const { current } = queue;
  if (ending === 'shutdown')
    return card(
      'plain',
      'The bot is restarting. The music goes on when it is back, if someone is listening.',
    );
  return fitToLimits((width) => {
    if (ending && kept)
      return keptCard(endingText(ending, player), kept, { width, mayResume: ending !== 'unavailable' });
    if (ending || !current) {
      const text = `${ending ? ENDINGS[ending] : 'The queue has ended.'} \`/play\` starts more.`;
      return card('plain', lines(text, failuresText(player, width)));
    }
    const { track } = current;
    return card(
      player.hold ? 'trouble' : 'done',
      withPicture(
        lines(
          subtext(`Now playing in ${channelMention(player.link.channelId)}`),
          heading(escapeText(track.title, width)),
          current.isLive
            ? escapeText(player.song, width)
            : joinWithDots(escapeText(creditOf(track), width), track.album && escapeText(track.album, width)),
          subtext(
            joinWithDots(
              timeText(player, current),
              requesterText(player, current, names, width),
              settingsText(player),
            ),
          ),
        ),
        cover ?? track.cover,
        'Cover',
      ),
      lines(nextText(player, width), noticesOf(player, width)),
      controlButtons(player, current, queue.waiting.length > 0 && queueButton()),
    );
  });
}
