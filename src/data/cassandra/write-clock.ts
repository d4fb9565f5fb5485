import type { types } from 'cassandra-driver';
import { type StatementRunner, statement } from './statement.ts';
import { scanTable } from './table-scan.ts';

const READ = "SELECT latest FROM write_clock WHERE name = 'writes'";
const ADVANCE = "UPDATE write_clock SET latest = ? WHERE name = 'writes'";

/** Each kind of change writes one of these: a table, its partition key, and a column. */
const WITNESSES = [
  ['playlist_changes', 'username', 'kind'],
  ['playlists', 'username', 'name'],
  ['stars_by_member', 'username', 'starred'],
  ['imports', 'guild_id', 'request'],
  ['guilds', 'guild_id', 'application_id'],
  ['catalogs', 'guild_id', 'version'],
] as const;

/**
 * Gives write times, in microseconds, that rise across all processes whatever their hosts' clocks say.
 * Cassandra keeps the write with the highest time, and a tombstone's time cannot be read. So each time is
 * stored before it is used, and the next one, in any process, is taken from above it.
 */
export class WriteClock {
  readonly #db: StatementRunner;
  #last = 0;

  constructor(db: StatementRunner) {
    this.#db = db;
  }

  /** A time later than `after`, and than that of every write that could be seen before this call. */
  async next(after = 0): Promise<number> {
    const stored = await this.#db.first<{ latest: types.Long }>(statement(READ));
    const at = Math.max(Date.now() * 1000, Math.max(after, this.#last, stored?.latest.toNumber() ?? 0) + 1);
    this.#last = at;
    await this.#db.write(statement(ADVANCE, at), at);
    return at;
  }

  /** Takes the clock past what was written before there was one. */
  async start(): Promise<void> {
    let latest = 0;
    for (const [table, partitionKey, column] of WITNESSES) {
      const scan = {
        table,
        partitionKey,
        columns: `WRITETIME(${column}) AS written`,
        readRefused: async () => [],
      };
      for await (const rows of scanTable<{ written: types.Long | null }>(this.#db, scan))
        for (const { written } of rows) latest = Math.max(latest, written?.toNumber() ?? 0);
    }
    await this.next(latest);
  }
}
