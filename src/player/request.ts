import type { CardPlace } from '../data/playback/queues.ts';
import type { GuildId } from '../music/ids.ts';
import type { PlayableTrack, QueueEntry } from '../music/queue.ts';
import { Refusal } from '../support/errors.ts';
import { pluralize } from '../support/words.ts';
import type { Controller, Controls } from './controls.ts';
import type { Player } from './player.ts';
import type { Players } from './players.ts';
import type { Selection } from './selection.ts';
import type { Tally } from './votes.ts';

export const WHEN = ['last', 'next', 'now'] as const;
export type When = (typeof WHEN)[number];

interface PlayRequest {
  guildId: GuildId;
  member: Controller;
  /** Used only if this request starts the player. */
  cardPlace: CardPlace;
  selection: Selection;
  when: When;
  shuffle: boolean;
  /** How many tracks the member may have waiting. */
  limit: number;
  /** A write time, by which an erasure of the member is known to have come later. */
  askedAt: number;
}

export interface Queued {
  player: Player;
  first: QueueEntry;
  count: number;
  /** Of the first track among those that wait, or 0 if it plays. */
  position: number;
  /** The vote on skipping to it. */
  tally: Tally | null;
}

/** Queues the selection a part at a time, so that the music starts with the first. Null if nothing in it plays. */
export async function queueSelection(players: Players, request: PlayRequest): Promise<Queued | null> {
  const { guildId, member, cardPlace, selection, when, shuffle, limit, askedAt } = request;
  let queued: Queued | null = null;

  function add(controls: Controls, part: PlayableTrack[]): QueueEntry[] {
    const fitting = part.slice(0, Math.max(0, limit - controls.ownWaiting.length));
    selection.isCut ||= fitting.length < part.length;
    if (fitting.length === 0) return [];
    return controls.add(fitting, when === 'last' ? 'last' : 'next', queued?.count ?? 0, askedAt);
  }

  function begin(controls: Controls, part: PlayableTrack[]): Queued {
    const { player } = controls;
    const { current } = player.queue;
    const added = add(controls, part);
    const [first] = added;
    if (!first) {
      throw new Refusal(
        `You have ${pluralize(limit, 'track')} waiting, which is the limit. Let some play, or use /queue clear.`,
      );
    }
    const maySkip = member.isCurator || player.listeners.includes(member.userId);
    // A station has given way already.
    const tally = when === 'now' && current && !current.isLive && maySkip ? controls.skip(current.id) : null;
    return { player, first, count: added.length, position: player.queue.waiting.indexOf(first) + 1, tally };
  }

  for await (const part of shuffle ? selection.shuffled(limit) : selection.inOrder(limit)) {
    if (!queued)
      queued = await players.summon(guildId, member, cardPlace, (controls) => begin(controls, part));
    else if (queued.player.ending) break;
    else
      queued.count += await players.proceed(queued.player, member, (controls) => add(controls, part).length);
  }
  return queued;
}
