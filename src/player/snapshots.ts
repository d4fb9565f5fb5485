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
  readonly #toCheckForErased = new WeakSet<Player>();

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

  /** As `save`, and also forgets the members whom another process has erased. */
  saveAndForgetErased(player: Player): Promise<void> {
    this.#toCheckForErased.add(player);
    return this.save(player);
  }

  async #write(player: Player): Promise<void> {
    const { db, queues } = this.#store;
    const { guildId, ending } = player;
    if (ending && ending !== 'shutdown') return queues.delete(guildId);
    const at = await db.clock.next();
    const { queue, cardPlace, positionMs, isPaused, volume } = player;
    const place = { voiceChannelId: player.link.channelId, entryId: queue.current?.id ?? null, positionMs };
    await Promise.all([
      this.#savedQueues.get(player) !== queue && queues.saveQueue(guildId, queue, at),
      queues.saveProgress(guildId, { ...place, card: cardPlace, isPaused, volume }, at),
      this.#saveRequesters(player, at),
    ]);
    this.#savedQueues.set(player, queue);
    if (this.#toCheckForErased.delete(player)) await this.#forgetErased(player);
  }

  /** Only a new request writes a member's row, so a row that was erased does not come back. */
  async #saveRequesters({ guildId, requesters }: Player, at: number): Promise<void> {
    const { queues, traces } = this.#store;
    for (const [userId, requester] of requesters.byMember) {
      if (!requesters.unsaved.has(userId)) continue;
      await traces.leave(
        userId,
        { kind: 'queue', reference: guildId },
        { at, ttlSeconds: QUEUE_TTL_SECONDS },
      );
      await queues.saveRequester(guildId, userId, requester, at);
      requesters.unsaved.delete(userId);
    }
  }

  /** No save runs meanwhile, so a member who was saved and has no row was erased. */
  async #forgetErased(player: Player): Promise<void> {
    const { guildId, requesters } = player;
    const stored = await this.#store.queues.requesters(guildId);
    for (const userId of requesters.byMember.keys()) {
      if (stored.has(userId) || requesters.unsaved.has(userId)) continue;
      requesters.forget(userId);
      player.refresh();
    }
  }
}
