import { shuffled } from '../support/lists.ts';
import type { ChangeId, EntryId } from './ids.ts';
import { albumOf } from './tracks/album.ts';
import type { Track } from './tracks/track.ts';

const MAX_PLAYED_KEPT = 50;

export const LOOP_MODES = ['off', 'track', 'queue'] as const;
export type LoopMode = (typeof LOOP_MODES)[number];

export interface PlayableTrack {
  track: Track;
  /** What the library opens. */
  audio: string;
  isInCatalog: boolean;
  /** A station, whose name is the track's title. */
  isLive?: true;
}

export interface QueueEntry extends PlayableTrack {
  id: EntryId;
  /** The command that queued it. */
  request: ChangeId;
  /** Stands for the member who asked. It is not their id, so that erasing them changes no queue. */
  requester: string;
  /** Where to go on, in a track that was playing when its queue was kept. */
  resumeMs?: number;
}

export interface Queue {
  current: QueueEntry | null;
  waiting: QueueEntry[];
  /** The latest is last. */
  played: QueueEntry[];
  loop: LoopMode;
}

export const EMPTY_QUEUE: Queue = { current: null, waiting: [], played: [], loop: 'off' };

export const entriesOf = ({ current, waiting }: Queue): QueueEntry[] =>
  current ? [current, ...waiting] : waiting;

/** A station never ends, so it gives way to every track, and returns after the last. Of two, the first stays. */
export function withStationLast(queue: Queue): Queue {
  const entries = entriesOf(queue);
  const station = entries.find(({ isLive }) => isLive);
  if (!station) return queue;
  const ordered = [...entries.filter(({ isLive }) => !isLive), station];
  return queue.current
    ? { ...queue, current: ordered[0] ?? station, waiting: ordered.slice(1) }
    : { ...queue, waiting: ordered };
}

/** A track that failed leaves the queue for good, as does a station, so that a loop does not come back to it. */
export function advance(queue: Queue, why: 'ended' | 'skipped' | 'failed'): Queue {
  const { current, loop } = queue;
  if (current && !current.isLive && loop === 'track' && why === 'ended') return queue;
  const done = current && !current.isLive && why !== 'failed' ? [current] : [];
  const [next = null, ...waiting] = loop === 'queue' ? [...queue.waiting, ...done] : queue.waiting;
  const played = [...queue.played, ...done].slice(-MAX_PLAYED_KEPT);
  return withStationLast({ current: next, waiting, played, loop });
}

/** Without their numbers, any two tracks of one album count. */
function follows(before: Track | undefined, after: Track | undefined): boolean {
  if (!before || !after || before.id === after.id) return false;
  const album = albumOf(before);
  if (!album || album.id !== albumOf(after)?.id) return false;
  if (before.trackNumber === null || after.trackNumber === null) return true;
  const discs = (after.disc ?? 1) - (before.disc ?? 1);
  return after.trackNumber === before.trackNumber + 1 || (discs === 1 && after.trackNumber === 1);
}

/** Whether the current track is next to its neighbour on the album. */
export const isInAlbum = ({ played, current, waiting }: Queue): boolean =>
  follows(played.at(-1)?.track, current?.track) || follows(current?.track, waiting[0]?.track);

/** Null if nothing was played before. */
export function goBack(queue: Queue): Queue | null {
  const previous = queue.played.at(-1);
  if (!previous) return null;
  const waiting = entriesOf(queue).filter(({ id }) => id !== previous.id);
  return { ...queue, current: previous, waiting, played: queue.played.slice(0, -1) };
}

/** Puts one member's entries after those that they have waiting, one to each round of the other members. */
export function addLast({ current, waiting }: Queue, added: QueueEntry[]): QueueEntry[] {
  const requester = added[0]?.requester;
  let at = waiting.findLastIndex((entry) => entry.requester === requester) + 1;
  const merged = waiting.slice(0, at);
  const round = new Set(at === 0 && current ? [current.requester] : []);
  for (const entry of added) {
    for (let other = waiting[at]; other && !round.has(other.requester); other = waiting[++at]) {
      round.add(other.requester);
      merged.push(other);
    }
    merged.push(entry);
    round.clear();
  }
  return [...merged, ...waiting.slice(at)];
}

/** Gives the places of one member's entries to `own`, in that order. */
function refill(waiting: QueueEntry[], own: QueueEntry[]): QueueEntry[] {
  const requester = own[0]?.requester;
  let taken = 0;
  return waiting.map((entry) => (entry.requester === requester ? (own[taken++] ?? entry) : entry));
}

/** Puts the entries ahead of the member's own. Only a request's first goes ahead of the other members' too. */
export function addNext(queue: Queue, added: QueueEntry[]): QueueEntry[] {
  const [first, ...rest] = added;
  if (!first) return queue.waiting;
  const isOfRequest = ({ request }: QueueEntry) => request === first.request;
  const own = queue.waiting.filter(({ requester }) => requester === first.requester);
  const places = entriesOf(queue).some(isOfRequest)
    ? addLast(queue, added)
    : addLast({ ...queue, waiting: [first, ...queue.waiting] }, rest);
  return refill(places, [
    ...own.filter(isOfRequest),
    ...added,
    ...own.filter((entry) => !isOfRequest(entry)),
  ]);
}

/** Shuffles each member's entries among their own places, so that the turns stay as they are. */
export function shuffleWithinTurns(waiting: QueueEntry[]): QueueEntry[] {
  const requesters = new Set(waiting.map(({ requester }) => requester));
  return [...requesters].reduce(
    (order, member) => refill(order, shuffled(waiting.filter(({ requester }) => requester === member))),
    waiting,
  );
}
