import type { GuildId, StationId } from '../../music/ids.ts';
import { compareText, fold } from '../../music/names.ts';
import type { Station } from '../../music/station.ts';
import { DAY_SECONDS } from '../../support/time.ts';
import type { Database } from '../cassandra/database.ts';
import { type Statement, statement } from '../cassandra/statement.ts';
import { type Ends, NO_MEMBERS } from '../ends.ts';

const SAVE =
  'INSERT INTO stations (guild_id, station_id, station, is_removed) VALUES (?, ?, ?, ?) USING TTL ?';
const SELECT = 'SELECT station, is_removed FROM stations WHERE guild_id = ?';
const UNDO_SECONDS = DAY_SECONDS;
const FOR_EVER = 0;

/** Each server's radio stations. */
export class Stations {
  readonly ends: Ends = {
    ...NO_MEMBERS,
    forgetGuild: (guildId) => this.#db.write(statement('DELETE FROM stations WHERE guild_id = ?', guildId)),
  };

  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** By name. */
  async of(guildId: GuildId): Promise<Station[]> {
    const stations = await this.#read(statement(SELECT, guildId), false);
    return stations.sort((a, b) => compareText(fold(a.name), fold(b.name)));
  }

  /** Null once undo no longer reaches it. */
  async removed(guildId: GuildId, id: StationId): Promise<Station | null> {
    return (await this.#read(statement(`${SELECT} AND station_id = ?`, guildId, id), true))[0] ?? null;
  }

  save(guildId: GuildId, station: Station): Promise<void> {
    return this.#db.write(statement(SAVE, guildId, station.id, JSON.stringify(station), false, FOR_EVER));
  }

  remove(guildId: GuildId, station: Station): Promise<void> {
    return this.#db.write(statement(SAVE, guildId, station.id, JSON.stringify(station), true, UNDO_SECONDS));
  }

  async #read(select: Statement, isRemoved: boolean): Promise<Station[]> {
    const rows = await this.#db.rows<{ station: string; is_removed: boolean }>(select);
    return rows
      .filter((row) => row.is_removed === isRemoved)
      .map((row) => JSON.parse(row.station) as Station);
  }
}
