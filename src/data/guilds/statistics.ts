import type { types } from 'cassandra-driver';
import pMap from 'p-map';
import type { GuildId } from '../../music/ids.ts';
import type { Database } from '../cassandra/database.ts';
import { statement } from '../cassandra/statement.ts';
import { type Ends, NO_MEMBERS } from '../ends.ts';

const ADD = 'UPDATE statistics SET counter_value = counter_value + ? WHERE guild_id = ? AND counter_name = ?';
const SELECT = 'SELECT counter_name, counter_value FROM statistics WHERE guild_id = ?';
const DELETE = 'DELETE FROM statistics WHERE guild_id = ?';

/** The playground counts its samples so that each comes only once. */
export type Counter = 'commands' | 'tracks added' | 'sample scans' | 'sample stations';

/** Counts of events. They gather in memory between flushes, and are approximate. */
export class Statistics {
  readonly ends: Ends = {
    ...NO_MEMBERS,
    forgetGuild: (guildId) => this.#db.updateCounter(statement(DELETE, guildId)),
  };

  readonly #db: Database;
  readonly #unsaved = new Map<GuildId, Map<Counter, number>>();

  constructor(db: Database) {
    this.#db = db;
  }

  add(guildId: GuildId | null, counter: Counter, amount = 1): void {
    if (!guildId) return;
    const counts = this.#unsaved.get(guildId) ?? new Map<Counter, number>();
    this.#unsaved.set(guildId, counts.set(counter, (counts.get(counter) ?? 0) + amount));
  }

  async flush(): Promise<void> {
    await pMap([...this.#unsaved.keys()], (guildId) => this.#flushGuild(guildId), { concurrency: 4 });
  }

  async of(guildId: GuildId): Promise<Record<Counter, number>> {
    await this.#flushGuild(guildId);
    const counts = { commands: 0, 'tracks added': 0, 'sample scans': 0, 'sample stations': 0 };
    const rows = await this.#db.rows<{ counter_name: Counter; counter_value: types.Long }>(
      statement(SELECT, guildId),
    );
    for (const row of rows) counts[row.counter_name] = row.counter_value.toNumber();
    return counts;
  }

  async #flushGuild(guildId: GuildId): Promise<void> {
    const counts = this.#unsaved.get(guildId) ?? [];
    this.#unsaved.delete(guildId);
    // A failed increment may have applied, so it is dropped rather than sent again.
    await Promise.allSettled(
      [...counts].map(([name, amount]) => this.#db.updateCounter(statement(ADD, amount, guildId, name))),
    );
  }
}
