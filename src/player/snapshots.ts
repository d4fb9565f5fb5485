import { QUEUE_TTL_SECONDS } from '../data/queues.ts';
import type { Store } from '../data/store.ts';
import type { Queue } from '../music/queue.ts';
import { KeyedMutex } from '../support/keyed-mutex.ts';
import type { Log } from '../support/log.ts';
import type { Player } from './player.ts';

/** Keeps the stored copy of each player up to date. The music never waits for it. */
export class Snapshots {
  readonly #store: Store;
  readonly #log: Log;
  readonly #mutex = new KeyedMutex();
  /** A save that has not begun will see all later changes too, so none is queued behind it. */
  readonly #due = new Map<Player, Promise<void>>();
  readonly #savedQueues = new WeakMap<Player, Queue>();

  constructor(store: Store, log: Log) {
    this.#store = store;
    this.#log = log;
  }

  /** Never rejects: the next save makes up for one that failed. */
  save(player: Player): Promise<void> {
    const due =
      this.#due.get(player) ??
      this.#mutex
        .runExclusive(player.guildId, () => {
          this.#due.delete(player);
          return this.#write(player);
        })
        .catch((err) => this.#log.warn({ err, guildId: player.guildId }, 'Could not store a queue'));
    this.#due.set(player, due);
    return due;
  }

  async #write(player: Player): Promise<void> {
    const { db, queues } = this.#store;
    const { guildId, ending } = player;
    if (ending && ending !== 'shutdown') return queues.delete(guildId);
    const at = await db.clock.next();
    const { queue, card, positionMs, isPaused, volume } = player;
    const place = { voiceChannelId: player.link.channelId, entryId: queue.current?.id ?? null, positionMs };
    await Promise.all([
      this.#savedQueues.get(player) !== queue && queues.saveQueue(guildId, queue, at),
      queues.saveProgress(guildId, { ...place, card, isPaused, volume }, at),
      this.#syncRequesters(player, at),
    ]);
    this.#savedQueues.set(player, queue);
  }

  /** A member's row that has gone was erased, perhaps by another process, so they are forgotten here too. */
  async #syncRequesters(player: Player, at: number): Promise<void> {
    const { queues, traces } = this.#store;
    const { guildId, requesters } = player;
    const stored = await queues.requesters(guildId);
    for (const [userId, requester] of requesters.byMember) {
      if (requesters.unsaved.has(userId)) {
        await traces.leave(
          userId,
          { kind: 'queue', reference: guildId },
          { at, ttlSeconds: QUEUE_TTL_SECONDS },
        );
        await queues.saveRequester(guildId, userId, requester, at);
        requesters.unsaved.delete(userId);
      } else if (!stored.has(userId) && requesters.forget(userId)) player.refresh();
    }
  }
}
