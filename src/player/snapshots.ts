import { QUEUE_TTL_SECONDS } from '../data/playback/queues.ts';
import type { Store } from '../data/store.ts';
import type { GuildId, UserId } from '../music/ids.ts';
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
  /** Each server's latest player, until its end is stored. */
  readonly #players = new Map<GuildId, Player>();

  constructor(store: Store, log: Log) {
    this.#store = store;
    this.#log = log;
  }

  /** For a new player, once its server is settled. */
  follow(player: Player): void {
    this.#players.set(player.guildId, player);
  }

  /** Never rejects: the next save makes up for one that failed. */
  save(player: Player): Promise<void> {
    return this.saveOrThrow(player).catch((err) =>
      this.#log.warn({ err, guildId: player.guildId }, 'Could not store a queue'),
    );
  }

  saveOrThrow(player: Player): Promise<void> {
    const due =
      this.#due.get(player) ??
      this.#mutex.runExclusive(player.guildId, () => {
        this.#due.delete(player);
        return this.#write(player);
      });
    this.#due.set(player, due);
    return due;
  }

  /** Also stores the ends that an outage held up, and forgets the members who have been erased. */
  async saveAll(): Promise<void> {
    const players = [...this.#players.values()];
    for (const player of players) this.#toCheckForErased.add(player);
    await Promise.all(players.map((player) => this.save(player)));
  }

  /** Resolves once the end of the server's last player is stored, with the queue that it kept. */
  async settle(guildId: GuildId): Promise<void> {
    const player = this.#players.get(guildId);
    if (player?.ending) await this.saveOrThrow(player);
  }

  async #write(player: Player): Promise<void> {
    const { db, queues } = this.#store;
    const { guildId } = player;
    if (this.#players.get(guildId) !== player) return;
    const at = await db.clock.next();
    if (player.ending && player.ending !== 'shutdown') {
      const { kept } = player;
      if (kept) await this.#saveRequesters(player, at);
      await queues.end(guildId, kept, at);
      this.#players.delete(guildId);
      return;
    }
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
    for (const [userId, { requester, askedAt }] of [...requesters.unsaved]) {
      if (await this.#leaveTrace(guildId, userId, askedAt))
        await this.#store.queues.saveRequester(guildId, userId, requester, at);
      if (requesters.unsaved.get(userId)?.askedAt === askedAt) requesters.unsaved.delete(userId);
    }
  }

  /**
   * False if the member has been erased since they asked, for this may be a late retry. The trace has the time of
   * the request, so an erasure that has ended hides it, and one that has yet to begin will find it.
   */
  async #leaveTrace(guildId: GuildId, userId: UserId, askedAt: number): Promise<boolean> {
    const { traces } = this.#store;
    const trace = { kind: 'queue', reference: guildId } as const;
    await traces.leave(userId, trace, { at: askedAt, ttlSeconds: QUEUE_TTL_SECONDS });
    return !(await traces.isBeingErased(userId)) && traces.has(userId, trace);
  }

  /** No save runs meanwhile, so a member who was saved and has no row was erased. */
  async #forgetErased(player: Player): Promise<void> {
    const { guildId, requesters } = player;
    const stored = await this.#store.queues.requesters(guildId);
    for (const userId of requesters.byMember.keys()) {
      if (stored.has(userId) || requesters.unsaved.has(userId)) continue;
      requesters.byMember.delete(userId);
      player.refresh();
    }
  }
}
