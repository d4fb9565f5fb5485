import type { types } from 'cassandra-driver';
import pMap from 'p-map';
import { type ChangeId, type GuildId, type TrackId, timeOrderOf, type UserId } from '../../music/ids.ts';
import { DAY_MS } from '../../support/time.ts';
import type { Database } from '../cassandra/database.ts';
import { statement } from '../cassandra/statement.ts';
import type { Ends } from '../ends.ts';

export const PUT_STAR =
  'INSERT INTO stars (guild_id, day, username, track_id, starred_at) VALUES (?, ?, ?, ?, ?) USING TTL ?';
export const UNSTAR = 'DELETE FROM stars WHERE guild_id = ? AND day = ? AND username = ? AND track_id = ?';
const OF_DAY = 'SELECT track_id FROM stars WHERE guild_id = ? AND day = ?';
const COLUMNS = 'guild_id, track_id, toggle_id, day, starred';
const OF_MEMBER = `SELECT ${COLUMNS} FROM stars_by_member WHERE username = ?`;
const TOGGLE = `INSERT INTO stars_by_member (username, ${COLUMNS}) VALUES (?, ?, ?, ?, ?, ?) USING TTL ?`;

interface ToggleRow {
  guild_id: GuildId;
  track_id: types.Uuid;
  toggle_id: types.TimeUuid;
  day: number;
  starred: boolean;
}

export interface Star {
  guildId: GuildId;
  userId: UserId;
  trackId: TrackId;
}

const dayOf = (ms: number): number => Math.floor(ms / DAY_MS);

/** Stars, which expire by themselves. A partition per day keeps expired ones out of later reads. */
export class Stars {
  readonly ends: Ends = {
    eraseMember: ({ userId, at }) => this.#eraseMember(userId, at),
    exportMember: async ({ userId }) => ({ stars: await this.ofMember(userId) }),
    forgetGuild: null,
  };

  readonly #db: Database;
  readonly #ttlSeconds: number;

  constructor(db: Database, ttlSeconds: number) {
    this.#db = db;
    this.#ttlSeconds = ttlSeconds;
  }

  /** Returns whether the track is starred now. A toggle no newer than the last one changes nothing. */
  async toggle(star: Star, toggleId: ChangeId): Promise<boolean> {
    const { guildId, userId, trackId } = star;
    const last = await this.#lastToggle(star);
    if (last && timeOrderOf(last.toggle_id.toString()) >= timeOrderOf(toggleId)) return last.starred;
    const today = dayOf(Date.now());
    const starred = !last?.starred;
    await this.#db.loggedBatch([
      statement(TOGGLE, userId, guildId, trackId, toggleId, today, starred, this.#ttlSeconds),
      starred
        ? statement(PUT_STAR, guildId, today, userId, trackId, new Date(), this.#ttlSeconds)
        : statement(UNSTAR, guildId, last?.day, userId, trackId),
    ]);
    return starred;
  }

  async has(star: Star): Promise<boolean> {
    return (await this.#lastToggle(star))?.starred ?? false;
  }

  /** Live stars by track, most first. */
  async counts(guildId: GuildId): Promise<Map<TrackId, number>> {
    const first = dayOf(Date.now() - this.#ttlSeconds * 1000);
    const days = Array.from({ length: dayOf(Date.now()) - first + 1 }, (_, index) => first + index).reverse();
    const read = (day: number) =>
      this.#db.partitions.read<{ track_id: types.Uuid }>('stars', statement(OF_DAY, guildId, day));
    const counts = new Map<TrackId, number>();
    for (const row of (await pMap(days, read, { concurrency: 8 })).flat()) {
      const id = row.track_id.toString() as TrackId;
      counts.set(id, (counts.get(id) ?? 0) + 1);
    }
    return new Map([...counts].sort((a, b) => b[1] - a[1]));
  }

  async ofMember(userId: UserId): Promise<Star[]> {
    return (await this.#togglesOf(userId))
      .filter((row) => row.starred)
      .map((row) => ({ userId, guildId: row.guild_id, trackId: row.track_id.toString() as TrackId }));
  }

  async #eraseMember(userId: UserId, at: number): Promise<void> {
    for (const row of await this.#togglesOf(userId)) {
      if (row.starred)
        await this.#db.write(statement(UNSTAR, row.guild_id, row.day, userId, row.track_id), at);
    }
    await this.#db.write(statement('DELETE FROM stars_by_member WHERE username = ?', userId), at);
  }

  #togglesOf(userId: UserId): Promise<ToggleRow[]> {
    return this.#db.partitions.read('stars_by_member', statement(OF_MEMBER, userId));
  }

  #lastToggle({ guildId, userId, trackId }: Star): Promise<ToggleRow | null> {
    return this.#db.first(
      statement(`${OF_MEMBER} AND guild_id = ? AND track_id = ?`, userId, guildId, trackId),
    );
  }
}
