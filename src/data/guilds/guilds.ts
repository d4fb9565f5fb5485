import type { types } from 'cassandra-driver';
import type { GuildId } from '../../music/ids.ts';
import type { Uploaders } from '../../music/uploads.ts';
import { DAY_MS } from '../../support/time.ts';
import { clusterTime } from '../cassandra/cluster.ts';
import type { Database } from '../cassandra/database.ts';
import { statement } from '../cassandra/statement.ts';
import { type Ends, NO_MEMBERS } from '../ends.ts';

const SELECT = 'SELECT guild_id, curator_role, uploaders, application_id, removed_at FROM guilds';
/** What admins choose. Each is written at its interaction's time, so a repeated event cannot bring back an earlier choice. */
const CHOICES = ['curator_role', 'uploaders'] as const;
const setChoice = (column: (typeof CHOICES)[number]) => `UPDATE guilds SET ${column} = ? WHERE guild_id = ?`;
const PRESENT = 'UPDATE guilds SET application_id = ?, removed_at = null WHERE guild_id = ?';
const REMOVED = 'UPDATE guilds SET removed_at = ? WHERE guild_id = ?';

export interface GuildRecord {
  id: GuildId;
  curatorRole: string | null;
  uploaders: Uploaders | null;
  /** The Discord application that was last seen in the server. */
  applicationId: string | null;
  removedAt: Date | null;
}

interface GuildRow {
  guild_id: GuildId;
  curator_role: string | null;
  uploaders: Uploaders | null;
  application_id: string | null;
  removed_at: Date | null;
}

const guildFromRow = (row: GuildRow): GuildRecord => ({
  id: row.guild_id,
  curatorRole: row.curator_role,
  uploaders: row.uploaders,
  applicationId: row.application_id,
  removedAt: row.removed_at,
});

/** Each server's curators and uploaders, and whether the bot is still in it. */
export class Guilds {
  readonly ends: Ends = { ...NO_MEMBERS, forgetGuild: (id) => this.#forget(id) };

  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  async all(): Promise<GuildRecord[]> {
    return (await this.#db.rows<GuildRow>(statement(SELECT))).map(guildFromRow);
  }

  async byId(id: GuildId): Promise<GuildRecord | null> {
    const row = await this.#db.first<GuildRow>(statement(`${SELECT} WHERE guild_id = ?`, id));
    return row && guildFromRow(row);
  }

  setCuratorRole(id: GuildId, roleId: string | null, at: number): Promise<void> {
    return this.#db.write(statement(setChoice('curator_role'), roleId, id), at);
  }

  setUploaders(id: GuildId, uploaders: Uploaders, at: number): Promise<void> {
    return this.#db.write(statement(setChoice('uploaders'), uploaders, id), at);
  }

  markPresent(id: GuildId, applicationId: string): Promise<void> {
    return this.#db.write(statement(PRESENT, applicationId, id));
  }

  async markRemoved(id: GuildId): Promise<void> {
    await this.#db.write(statement(REMOVED, new Date(Math.max(...(await this.#clocks()))), id));
  }

  async isRemovedFor(id: GuildId, days: number): Promise<boolean> {
    const removedAt = (await this.byId(id))?.removedAt;
    if (!removedAt) return false;
    return Math.min(...(await this.#clocks())) - removedAt.getTime() >= days * DAY_MS;
  }

  /** A choice's write time is Discord's, so a tombstone with a time of ours could hide the next choice. */
  async #forget(id: GuildId): Promise<void> {
    for (const column of CHOICES) {
      const select = statement(`SELECT WRITETIME(${column}) AS written FROM guilds WHERE guild_id = ?`, id);
      const written = (await this.#db.first<{ written: types.Long | null }>(select))?.written;
      if (written) await this.#db.write(statement(setChoice(column), null, id), Number(written));
    }
    await this.#db.write(statement('DELETE application_id, removed_at FROM guilds WHERE guild_id = ?', id));
  }

  /** This host's and Cassandra's. The wait begins by the later and ends by the earlier, so no one clock cuts it short. */
  async #clocks(): Promise<number[]> {
    return [Date.now(), (await clusterTime(this.#db)) / 1000];
  }
}
