import type { types } from 'cassandra-driver';
import type { GuildId } from '../../music/ids.ts';
import { DAY_MS } from '../../support/time.ts';
import { clusterTime } from '../cassandra/cluster.ts';
import type { Database } from '../cassandra/database.ts';
import { statement } from '../cassandra/statement.ts';
import { type Ends, NO_MEMBERS } from '../ends.ts';

const SELECT = 'SELECT guild_id, curator_role, application_id, removed_at FROM guilds';
const SET_ROLE = 'UPDATE guilds SET curator_role = ? WHERE guild_id = ?';
const ROLE_WRITTEN = 'SELECT WRITETIME(curator_role) AS written FROM guilds WHERE guild_id = ?';
const PRESENT = 'UPDATE guilds SET application_id = ?, removed_at = null WHERE guild_id = ?';
const REMOVED = 'UPDATE guilds SET removed_at = ? WHERE guild_id = ?';

export interface GuildRecord {
  id: GuildId;
  curatorRole: string | null;
  /** The Discord application that was last seen in the server. */
  applicationId: string | null;
  removedAt: Date | null;
}

interface GuildRow {
  guild_id: GuildId;
  curator_role: string | null;
  application_id: string | null;
  removed_at: Date | null;
}

const guildFromRow = (row: GuildRow): GuildRecord => ({
  id: row.guild_id,
  curatorRole: row.curator_role,
  applicationId: row.application_id,
  removedAt: row.removed_at,
});

/** Each server's curators, and whether the bot is still in it. */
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
    return this.#db.write(statement(SET_ROLE, roleId, id), at);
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

  /** The role's write times are Discord's, so a tombstone with a time of ours could hide the next role. */
  async #forget(id: GuildId): Promise<void> {
    const role = await this.#db.first<{ written: types.Long | null }>(statement(ROLE_WRITTEN, id));
    if (role?.written) await this.setCuratorRole(id, null, Number(role.written));
    await this.#db.write(statement('DELETE application_id, removed_at FROM guilds WHERE guild_id = ?', id));
  }

  /** This host's and Cassandra's. The wait begins by the later and ends by the earlier, so no one clock cuts it short. */
  async #clocks(): Promise<number[]> {
    return [Date.now(), (await clusterTime(this.#db)) / 1000];
  }
}
