import { changeIdOf } from '../actions/context.ts';
import { type ChangeId, type EntryId, type InteractionId, timeUuidOf, type UserId } from '../music/ids.ts';
import {
  addLast,
  addNext,
  advance,
  entriesOf,
  goBack,
  type PlayableTrack,
  type Queue,
  type QueueEntry,
  shuffleWithinTurns,
} from '../music/queue.ts';
import { formatLength } from '../music/tracks/lengths.ts';
import { Refusal } from '../support/errors.ts';
import { formatNumber } from '../support/words.ts';
import type { Player } from './player.ts';
import type { Motion, Tally } from './votes.ts';

export const NOTHING_PLAYS = 'Nothing is playing. Start something with /play.';

export function requireWaiting({ waiting }: Queue): QueueEntry[] {
  if (waiting.length > 0) return waiting;
  throw new Refusal('No track is waiting in the queue. Add some with /play.');
}

/** Positions count from 1. */
export function requireWaitingAt(queue: Queue, position: number): QueueEntry {
  const waiting = requireWaiting(queue);
  const entry = waiting[position - 1];
  if (entry) return entry;
  throw new Refusal(
    `The queue has no position ${position}. Choose one from 1 to ${formatNumber(waiting.length)}.`,
  );
}

/** Who controls a player, and through which interaction. */
export interface Controller {
  userId: UserId;
  interactionId: InteractionId;
  isCurator: boolean;
}

/** The latest change to each player's waiting tracks, which is the only one that Undo can reach. */
const lastEdits = new WeakMap<Player, { id: ChangeId; before: QueueEntry[]; removed: Set<QueueEntry> }>();

/** What one member may do to a player. A method that needs a vote returns its tally, or null once it is done. */
export class Controls {
  readonly player: Player;
  readonly #member: Controller;

  constructor(player: Player, member: Controller) {
    this.player = player;
    this.#member = member;
  }

  get current(): QueueEntry {
    const { current } = this.player.queue;
    if (!current) throw new Refusal(NOTHING_PLAYS);
    return current;
  }

  get ownWaiting(): QueueEntry[] {
    return this.player.queue.waiting.filter((entry) => this.#isOwn(entry));
  }

  waitingEntry(id: EntryId): QueueEntry {
    const entry = this.player.queue.waiting.find((each) => each.id === id);
    if (!entry) throw new Refusal('That track is no longer waiting. /queue show has what is there now.');
    return entry;
  }

  /** A long request comes in parts. `firstRow` counts the tracks of its earlier ones. */
  add(tracks: PlayableTrack[], when: 'last' | 'next', firstRow: number, askedAt: number): QueueEntry[] {
    const { player } = this;
    const entries = tracks.map((track, row) => this.#entryOf(track, firstRow + row, askedAt));
    lastEdits.delete(player);
    if (firstRow === 0) player.failures = [];
    player.setWaiting((when === 'last' ? addLast : addNext)(player.queue, entries));
    return entries;
  }

  /** Takes the place of the station that is there. While that one is heard, this is like a skip. */
  tune(station: PlayableTrack, askedAt: number): Tally | null {
    const { player } = this;
    const { current } = player.queue;
    const entry = this.#entryOf(station, 0, askedAt);
    const carryOut = () => {
      lastEdits.delete(player);
      player.failures = [];
      if (!player.queue.current?.isLive) {
        player.setWaiting([...player.queue.waiting.filter(({ isLive }) => !isLive), entry]);
        return;
      }
      player.start({ ...player.queue, current: entry });
      player.setPaused(false);
    };
    const heard = current?.isLive && current.audio !== station.audio ? [current] : [];
    return this.#decide('tune', heard, carryOut, station.audio);
  }

  /** Takes back what is left of one of the member's requests, and returns how many tracks that was. */
  withdraw(request: ChangeId): number {
    lastEdits.delete(this.player);
    return this.player.drop((entry) => entry.request === request && this.#isOwn(entry));
  }

  /** `id` is the entry that the member meant, which may have ended since. */
  skip(id: EntryId | undefined): Tally | null {
    const { player, current } = this;
    if (current.id !== id) throw new Refusal('That track has already ended, so nothing was skipped.');
    return this.#decide('skip', [current], () => player.start(advance(player.queue, 'skipped')));
  }

  back(): Tally | null {
    const { player } = this;
    const { current, played } = player.queue;
    if (played.length === 0)
      throw new Refusal('No track was played before this one. /player seek to:0 starts it again.');
    return this.#decide('back', current ? [current] : [], () =>
      player.start(goBack(player.queue) ?? player.queue),
    );
  }

  seek(seconds: number): Tally | null {
    const { player, current } = this;
    const length = current.track.seconds;
    if (current.isLive) throw new Refusal('A station is live, so it has no other time to jump to.');
    if (length !== null && seconds >= length)
      throw new Refusal(`This track lasts ${formatLength(length)}. Choose an earlier time, or use /skip.`);
    return this.#decide('seek', [current], () => player.start(player.queue, seconds * 1000));
  }

  stop(): Tally | null {
    return this.#decide('stop', entriesOf(this.player.queue), () => this.player.end('stopped'));
  }

  shuffle(): void {
    this.#edit(shuffleWithinTurns(requireWaiting(this.player.queue)));
  }

  /** The member's own tracks go at once, whatever the vote on the others' says. */
  clear(): Tally | null {
    const others = requireWaiting(this.player.queue).filter((entry) => !this.#isOwn(entry));
    const tally = this.#decide('clear', others, () => this.#edit([]));
    if (tally && this.ownWaiting.length > 0) this.#edit(others);
    return tally;
  }

  remove(entry: QueueEntry): Tally | null {
    return this.#decide('remove', [entry], () => this.#edit(this.#without(entry)), entry.id);
  }

  move(entry: QueueEntry, position: number): Tally | null {
    requireWaitingAt(this.player.queue, position);
    const carryOut = () => {
      if (this.player.queue.waiting.includes(entry))
        this.#edit(this.#without(entry).toSpliced(position - 1, 0, entry));
    };
    return this.#decide('move', [entry], carryOut, entry.id);
  }

  /** Tracks that have been played since stay played. */
  undo(id: ChangeId): void {
    const { player } = this;
    const edit = lastEdits.get(player);
    if (edit?.id !== id)
      throw new Refusal(
        'The queue has changed since, so that cannot be undone. /queue show has what is there now.',
      );
    lastEdits.delete(player);
    const waiting = new Set(player.queue.waiting);
    const restored = edit.before.filter((entry) => waiting.has(entry) || edit.removed.has(entry));
    player.setWaiting([...new Set([...restored, ...waiting])]);
  }

  #entryOf(track: PlayableTrack, row: number, askedAt: number): QueueEntry {
    const { userId, interactionId } = this.#member;
    const requester = this.player.requesters.enrol(userId, askedAt);
    return {
      ...track,
      request: changeIdOf(this.#member),
      requester,
      id: timeUuidOf<EntryId>(interactionId, row),
    };
  }

  #isOwn(entry: QueueEntry): boolean {
    return this.player.requesters.isOf(this.#member.userId, entry);
  }

  #without(entry: QueueEntry): QueueEntry[] {
    return this.player.queue.waiting.filter((other) => other !== entry);
  }

  #edit(waiting: QueueEntry[]): void {
    const before = this.player.queue.waiting;
    const kept = new Set(waiting);
    const removed = new Set(before.filter((entry) => !kept.has(entry)));
    lastEdits.set(this.player, { id: changeIdOf(this.#member), before, removed });
    this.player.setWaiting(waiting);
  }

  /** Curators, and whoever asked for all that is affected, need no vote. */
  #decide(motion: Motion, affected: QueueEntry[], carryOut: () => void, subject = ''): Tally | null {
    const { player } = this;
    const { userId, isCurator } = this.#member;
    if (isCurator || affected.every((entry) => this.#isOwn(entry))) {
      carryOut();
      return null;
    }
    if (!player.listeners.includes(userId))
      throw new Refusal('That needs a vote, in which only those who listen count. Undeafen yourself first.');
    const tally = player.votes.cast(motion, subject, userId, carryOut);
    player.refresh();
    return tally;
  }
}
