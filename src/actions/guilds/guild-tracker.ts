import pMap from 'p-map';
import pRetry from 'p-retry';
import type { Store } from '../../data/store.ts';
import type { GuildId } from '../../music/ids.ts';
import { KeyedMutex } from '../../support/keyed-mutex.ts';
import { dropIfRemoved } from '../catalog/sweep.ts';

type GuildFilter = (guildId: string) => boolean;

/**
 * Records which servers have the bot, in the order of Discord's events. A server counts as gone only if
 * this application was the last one seen in it: under another's token, all the old servers are missing.
 */
export class GuildTracker {
  readonly #store: Store;
  readonly #applicationId: string;
  readonly #onError: (error: unknown) => void;
  readonly #mutex = new KeyedMutex();
  readonly #stopping = new AbortController();

  constructor(store: Store, applicationId: string, onError: (error: unknown) => void) {
    this.#store = store;
    this.#applicationId = applicationId;
    this.#onError = onError;
  }

  /** Catches up with what happened while a shard was away. `present` includes servers in an outage. */
  reconcile(present: ReadonlySet<string>, isOnShard: GuildFilter): void {
    this.#record(async ({ guilds }) => {
      const known = (await guilds.all())
        .filter((guild) => guild.applicationId === this.#applicationId && !guild.removedAt)
        .map(({ id }) => id);
      const knownIds = new Set<string>(known);
      const arrived = [...present].filter((id) => !knownIds.has(id)) as GuildId[];
      const left = known.filter((id) => isOnShard(id) && !present.has(id));
      await pMap(arrived, (id) => guilds.markPresent(id, this.#applicationId), { concurrency: 8 });
      await pMap(left, (id) => guilds.markRemoved(id), { concurrency: 8 });
    });
  }

  joined(id: GuildId): void {
    this.#record(({ guilds }) => guilds.markPresent(id, this.#applicationId));
  }

  removed(id: GuildId): void {
    this.#record(async ({ guilds }) => {
      if ((await guilds.byId(id))?.applicationId === this.#applicationId) await guilds.markRemoved(id);
    });
  }

  /** Only a connected bot can know that a server has not come back, so this is no job for the worker. */
  async dropRemoved(isServed: GuildFilter): Promise<void> {
    for (const { id, removedAt } of await this.#mutex.runExclusive('', () => this.#store.guilds.all())) {
      if (!removedAt || this.#stopping.signal.aborted) continue;
      await this.#mutex.runExclusive('', async () => isServed(id) && dropIfRemoved(this.#store, id));
    }
  }

  /** What is still unrecorded is found by the next `reconcile`. */
  stop(): void {
    this.#stopping.abort();
  }

  /** Outlasts an outage of Cassandra, since a lost arrival would cost a server its catalogue. */
  #record(work: (store: Store) => Promise<void>): void {
    const { signal } = this.#stopping;
    const retried = () =>
      pRetry(() => work(this.#store), {
        retries: Number.POSITIVE_INFINITY,
        maxTimeout: 10_000,
        signal,
        onFailedAttempt: ({ error, attemptNumber }) => {
          if (attemptNumber === 1 && !signal.aborted) this.#onError(error);
        },
      });
    this.#mutex.runExclusive('', retried).catch(() => {});
  }
}
