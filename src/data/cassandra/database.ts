import { type Client, type QueryOptions, types } from 'cassandra-driver';
import pRetry from 'p-retry';
import { StorageUnavailable } from '../../support/errors.ts';
import { RetryBudget } from '../../support/retry-budget.ts';
import { TIMED_OUT, withTimeout } from '../../support/time.ts';
import {
  addsLoad,
  asStorageRefused,
  isReplicaFailure,
  isTransient,
  isUnreachable,
  watchControlConnectionOnce,
} from './failures.ts';
import { Partitions } from './partitions.ts';
import type { Statement, StatementRunner } from './statement.ts';
import { WriteClock } from './write-clock.ts';

const RETRY_FOR_MS = 25_000;
/** When one node of three dies, logged batches time out until the others notice, which takes over 20 s. */
const RETRY_LOGGED_FOR_MS = 40_000;
const NO_ANSWER = 'Cassandra is not answering.';

/** Runs prepared statements, follows paging, and retries what is safe to repeat. */
export class Database implements StatementRunner {
  readonly client: Client;
  readonly clock = new WriteClock(this);
  readonly #retries = new RetryBudget();
  readonly partitions = new Partitions(this);

  constructor(client: Client) {
    this.client = client;
    watchControlConnectionOnce(client);
  }

  async *pages<Row>({ query, params }: Statement, fetchSize = 5000): AsyncGenerator<Row[]> {
    let pageState: string | undefined;
    do {
      const options = { isIdempotent: true, fetchSize, ...(pageState && { pageState }) };
      const result = await retrying(this.#retries, () => this.client.execute(query, params, options));
      if (result.rows.length > 0) yield result.rows as Row[];
      pageState = result.pageState;
    } while (pageState);
  }

  async rows<Row>(select: Statement, fetchSize?: number): Promise<Row[]> {
    const pages: Row[][] = [];
    for await (const page of this.pages<Row>(select, fetchSize)) pages.push(page);
    return pages.flat();
  }

  async first<Row>(select: Statement): Promise<Row | null> {
    for await (const [row] of this.pages<Row>(select)) return row ?? null;
    return null;
  }

  /** `at` is the write time: the clock's next, unless the caller has one for a whole change. */
  async write({ query, params }: Statement, at?: number): Promise<void> {
    const options = await this.#stamped(at);
    await retrying(this.#retries, () => this.client.execute(query, params, options));
  }

  /** A logged batch: all of the statements apply, or none. */
  async loggedBatch(statements: Statement[], at?: number): Promise<void> {
    const options = { ...(await this.#stamped(at)), logged: true };
    await retrying(this.#retries, () => this.client.batch(statements, options), RETRY_LOGGED_FOR_MS);
  }

  /** An unlogged batch, for statements that all go to one partition. */
  async unloggedBatch(statements: Statement[], at?: number): Promise<void> {
    const options = { ...(await this.#stamped(at)), logged: false };
    await retrying(this.#retries, () => this.client.batch(statements, options));
  }

  /** A timed-out try may have applied, so callers must recognise their own write in `current`. */
  async transaction<Row>({ query, params }: Statement): Promise<{ applied: boolean; current: Partial<Row> }> {
    const result = await retrying(this.#retries, () => this.client.execute(query, params));
    return { applied: result.wasApplied(), current: result.first() as object };
  }

  /** Never retried: a counter would count twice. */
  async updateCounter({ query, params }: Statement): Promise<void> {
    await this.client.execute(query, params);
  }

  close(): Promise<void> {
    return this.client.shutdown();
  }

  /** Retries keep the first write time, so a late copy never overtakes a later change. */
  async #stamped(at: number | undefined): Promise<QueryOptions> {
    return { isIdempotent: true, timestamp: types.Long.fromNumber(at ?? (await this.clock.next())) };
  }
}

async function retrying<T>(
  budget: RetryBudget,
  request: () => Promise<T>,
  limitMs = RETRY_FOR_MS,
): Promise<T> {
  const mayRetry = (error: unknown) => !addsLoad(error) || budget.take();
  // Nearly every request succeeds at once, and should not pay for the machinery of retries.
  const tries = request().catch((error: unknown) => {
    if (!(isTransient(error) || isReplicaFailure(error)) || !mayRetry(error)) throw error;
    return pRetry(request, {
      retries: 12,
      minTimeout: 50,
      maxTimeout: 1000,
      maxRetryTime: limitMs,
      // When no node answers at all, the member is better served by hearing so at once.
      shouldRetry: ({ error, attemptNumber }) =>
        isTransient(error) && !(isUnreachable(error) && attemptNumber > 2) && mayRetry(error),
    });
  });
  // One try can outlast the limit, since the driver waits out its timeout on each node in turn.
  const result = await withTimeout(limitMs, tries).catch((error: unknown) => {
    if (isTransient(error)) throw new StorageUnavailable(NO_ANSWER, { cause: error });
    throw asStorageRefused(error) ?? error;
  });
  if (result === TIMED_OUT) throw new StorageUnavailable(NO_ANSWER);
  return result;
}
