import type { GuildId } from '../../music/ids.ts';
import { withAllFields } from '../../music/tracks/track.ts';
import type { Wanted } from '../../music/wanted.ts';
import { KeyedMutex } from '../../support/keyed-mutex.ts';
import type { Database } from '../cassandra/database.ts';
import { statement } from '../cassandra/statement.ts';
import { type Ends, NO_MEMBERS } from '../ends.ts';

const SAVE = 'INSERT INTO wanted_tracks (guild_id, tracks) VALUES (?, ?)';
const WHERE = 'FROM wanted_tracks WHERE guild_id = ?';

/** Each server's wanted list. It is one bounded cell, so no number of requests can grow it or leave tombstones. */
export class WantedTracks {
  readonly ends: Ends = {
    ...NO_MEMBERS,
    forgetGuild: (guildId) => this.#db.write(statement(`DELETE ${WHERE}`, guildId)),
  };

  readonly #db: Database;
  /** One process serves each server, so this is enough to lose no count. */
  readonly #mutex = new KeyedMutex();

  constructor(db: Database) {
    this.#db = db;
  }

  /** The most asked for first. */
  async of(guildId: GuildId): Promise<Wanted[]> {
    const row = await this.#db.first<{ tracks: string }>(statement(`SELECT tracks ${WHERE}`, guildId));
    const stored = JSON.parse(row?.tracks ?? '[]') as Wanted[];
    return stored.map((wanted) => ({ ...wanted, track: withAllFields(wanted.track) }));
  }

  change(guildId: GuildId, changed: (list: Wanted[]) => Wanted[]): Promise<void> {
    return this.#mutex.runExclusive(guildId, async () =>
      this.#db.write(statement(SAVE, guildId, JSON.stringify(changed(await this.of(guildId))))),
    );
  }
}
