import type { KeptQueue } from '../../data/playback/queues.ts';
import { type Button, button, card, type Message, row } from '../../discord/replies/message.ts';
import { lines } from '../../discord/replies/text.ts';
import { entriesOf } from '../../music/queue.ts';
import { formatLength } from '../../music/tracks/lengths.ts';
import type { Emptied } from '../../player/kept.ts';
import { pluralize } from '../../support/words.ts';
import { NAME_WIDTH } from '../playlists/changes.ts';
import { routes } from '../shared/routes.ts';
import { trackName } from '../shared/track-text.ts';

export const countOf = ({ queue }: KeptQueue): string => pluralize(entriesOf(queue).length, 'track');

function placeText({ queue: { current } }: KeptQueue, width: number): string | null {
  const time = formatLength(Math.floor((current?.resumeMs ?? 0) / 1000));
  if (current?.isLive) return `It left off at the station ${trackName(current.track, width)}.`;
  return current && `It left off at ${time} in ${trackName(current.track, width)}.`;
}

/** `why` says why nothing plays. */
export const keptCard = (
  why: string,
  kept: KeptQueue,
  { width = NAME_WIDTH, mayResume = true } = {},
): Message =>
  card(
    'plain',
    lines(why, `The queue of ${countOf(kept)} is kept for a day.`, placeText(kept, width)),
    row(mayResume && button('Resume', routes.resumeKept.id(kept.id), { style: 'Primary' })),
  );

export const keptOffer = (kept: KeptQueue): string => `An earlier queue of ${countOf(kept)} is still kept.`;

export const bringBackButton = ({ id }: KeptQueue): Button =>
  button('Bring back the earlier queue', routes.resumeKept.id(id));

export const releasedCard = (how: 'resumed' | 'emptied'): Message =>
  card(
    'plain',
    how === 'resumed' ? 'This queue was brought back.' : 'This queue was emptied. `/play` starts more.',
  );

export const keptEmptied = ({ removed, left }: Emptied): Message =>
  card(
    'done',
    left > 0
      ? `Removed your ${pluralize(removed, 'track')} from the kept queue. The others' tracks stay.`
      : `Emptied the kept queue of ${pluralize(removed, 'track')}.`,
  );
