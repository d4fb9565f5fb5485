import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { StorageUnavailable } from '../../support/errors.ts';
import { startInterval, withTimeout } from '../../support/time.ts';
import type { Database } from './database.ts';
import { statement } from './statement.ts';

/** How long a dead holder keeps others out. */
const LEASE_SECONDS = 15;
/** The work is done by then, so its answer does not wait longer for the release. */
const RELEASE_PATIENCE_MS = 1000;

const TAKE = `UPDATE leases USING TTL ${LEASE_SECONDS} SET holder = ? WHERE name = ? IF holder = null`;
const RENEW = `UPDATE leases USING TTL ${LEASE_SECONDS} SET holder = ? WHERE name = ? IF holder = ?`;
const RELEASE = 'DELETE FROM leases WHERE name = ? IF holder = ?';

export class LeaseTaken extends Error {
  override name = 'LeaseTaken';
}

export interface Lease {
  /** Extends the lease, or throws if it has run out. Call it before a step that needs to be alone. */
  confirm(): Promise<void>;
}

/** Mutual exclusion between processes. */
export class Leases {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** Throws `LeaseTaken` if another holder keeps it for longer than `waitMs`. */
  async hold<T>(name: string, waitMs: number, work: (lease: Lease) => Promise<T>): Promise<T> {
    const holder = randomUUID();
    const deadline = Date.now() + waitMs;
    while (!(await this.#take(name, holder))) {
      if (Date.now() >= deadline) throw new LeaseTaken(`The lease ${name} is held.`);
      await sleep(50 + Math.random() * 150);
    }
    const confirm = async () => {
      const { applied } = await this.#db.transaction(statement(RENEW, holder, name, holder));
      if (!applied) throw new StorageUnavailable(`The lease ${name} ran out before it could be renewed.`);
    };
    // A failed renewal shows at the next `confirm`, and an unreleased lease runs out by itself.
    const ignore = () => {};
    const renewal = startInterval({ everyMs: (LEASE_SECONDS * 1000) / 4, onError: ignore }, confirm);
    try {
      return await work({ confirm });
    } finally {
      const release = renewal.stop().then(() => this.#db.transaction(statement(RELEASE, name, holder)));
      await withTimeout(RELEASE_PATIENCE_MS, release.catch(ignore));
    }
  }

  async #take(name: string, holder: string): Promise<boolean> {
    const { applied, current } = await this.#db.transaction<{ holder: string }>(
      statement(TAKE, holder, name),
    );
    return applied || current.holder === holder;
  }
}
