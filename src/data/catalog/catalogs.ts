import type { types } from 'cassandra-driver';
import {
  type Catalog,
  type CatalogChange,
  type CatalogPlan,
  EMPTY_CATALOG,
  NO_LIST_EDITS,
} from '../../music/catalog.ts';
import { type CatalogId, type ChangeId, type GuildId, timeOf } from '../../music/ids.ts';
import { withAllFields } from '../../music/tracks/track.ts';
import { DAY_MS, DAY_SECONDS } from '../../support/time.ts';
import { type BlobKey, BlobMissing, type Blobs } from '../cassandra/blobs.ts';
import type { Database } from '../cassandra/database.ts';
import { statement } from '../cassandra/statement.ts';
import { type Ends, NO_MEMBERS } from '../ends.ts';

export const HISTORY_SECONDS = 90 * DAY_SECONDS;
const CHANGES_PER_READ = 200;

const COLUMNS = 'catalog_id, version, track_count, artist_count, album_count, genre_count, pending_change';
const SELECT = `SELECT ${COLUMNS} FROM catalogs WHERE guild_id = ?`;
const SET_PENDING = 'UPDATE catalogs SET pending_change = ? WHERE guild_id = ?';
const SWITCH = `INSERT INTO catalogs (guild_id, ${COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?, null)`;
const LOG = `INSERT INTO catalog_changes (guild_id, version, change) VALUES (?, ?, ?) USING TTL ${HISTORY_SECONDS}`;
const UNLOG = 'DELETE FROM catalog_changes WHERE guild_id = ? AND version = ?';
const CHANGES = 'SELECT change, TTL(change) AS ttl FROM catalog_changes WHERE guild_id = ? AND version > ?';

interface CatalogRow {
  catalog_id: types.Uuid | null;
  version: types.Long | null;
  track_count: number | null;
  artist_count: number | null;
  album_count: number | null;
  genre_count: number | null;
  pending_change: string | null;
}

/** One that was stored before there were albums lacks their number. */
function changeFromJson(json: string): CatalogChange {
  const change = JSON.parse(json) as CatalogChange;
  return {
    ...change,
    before: { ...EMPTY_CATALOG, ...change.before },
    after: { ...EMPTY_CATALOG, ...change.after },
  };
}

const planKey = (change: CatalogChange): BlobKey => ({
  owner: change.id,
  kind: `plan ${change.after.version}`,
});

/** Which catalogue each server has, and the record of its changes. */
export class Catalogs {
  readonly ends: Ends = { ...NO_MEMBERS, forgetGuild: (guildId) => this.#forget(guildId) };

  readonly #db: Database;
  readonly #blobs: Blobs;

  constructor(db: Database, blobs: Blobs) {
    this.#db = db;
    this.#blobs = blobs;
  }

  async state(guildId: GuildId): Promise<{ catalog: Catalog; pending: CatalogChange | null }> {
    const row = await this.#db.first<CatalogRow>(statement(SELECT, guildId));
    if (!row) return { catalog: EMPTY_CATALOG, pending: null };
    return {
      catalog: {
        catalogId: (row.catalog_id?.toString() ?? null) as CatalogId | null,
        version: row.version?.toNumber() ?? 0,
        tracks: row.track_count ?? 0,
        artists: row.artist_count ?? 0,
        albums: row.album_count ?? 0,
        genres: row.genre_count ?? 0,
      },
      pending: row.pending_change ? changeFromJson(row.pending_change) : null,
    };
  }

  async current(guildId: GuildId): Promise<Catalog> {
    return (await this.state(guildId)).catalog;
  }

  async allCurrent(): Promise<[GuildId, CatalogId][]> {
    const rows = await this.#db.rows<{ guild_id: GuildId; catalog_id: types.Uuid | null }>(
      statement('SELECT guild_id, catalog_id FROM catalogs'),
    );
    return rows.flatMap((row) =>
      row.catalog_id ? [[row.guild_id, row.catalog_id.toString() as CatalogId]] : [],
    );
  }

  async guildsWithPendingChange(): Promise<GuildId[]> {
    const rows = await this.#db.rows<{ guild_id: GuildId; pending_change: string | null }>(
      statement('SELECT guild_id, pending_change FROM catalogs'),
    );
    return rows.filter((row) => row.pending_change).map((row) => row.guild_id);
  }

  /** A version after this one, and after the `times` write times that each version has to itself. */
  async nextVersion(after: number, times: number): Promise<number> {
    const version = await this.#db.clock.next(after + times - 1);
    await this.#db.clock.next(version + times - 1);
    return version;
  }

  /** Stores what is about to be written, so that any process can finish or reverse it. */
  async markPending(guildId: GuildId, change: CatalogChange, plan: CatalogPlan | null): Promise<void> {
    if (plan) await this.#blobs.saveJson(planKey(change), plan, HISTORY_SECONDS, change.after.version);
    await this.#db.write(statement(SET_PENDING, JSON.stringify(change), guildId), change.after.version);
  }

  /** Makes the change the server's catalogue, in one step. It takes the place of `abandoned`, if given. */
  commit(guildId: GuildId, change: CatalogChange, abandoned?: CatalogChange): Promise<void> {
    const { catalogId, version, tracks, artists, albums, genres } = change.after;
    const statements = [
      statement(SWITCH, guildId, catalogId, version, tracks, artists, albums, genres),
      statement(LOG, guildId, version, JSON.stringify(change)),
      ...(abandoned ? [statement(UNLOG, guildId, abandoned.after.version)] : []),
    ];
    return this.#db.loggedBatch(statements, version + 1);
  }

  async planOf(change: CatalogChange): Promise<CatalogPlan> {
    const plan = await this.#blobs.readJson<CatalogPlan>(planKey(change));
    if (!plan) throw new BlobMissing(`The plan of the catalogue change ${change.id} is gone.`);
    const tracks = plan.tracks.map(({ before, after }) => ({
      before: before && withAllFields(before),
      after: after && withAllFields(after),
    }));
    return { ...NO_LIST_EDITS, ...plan, tracks };
  }

  /** Changes after a version, which is also a time in microseconds; newest first. */
  async changesAfter(guildId: GuildId, version: number): Promise<CatalogChange[]> {
    const rows = await this.#db.rows<{ change: string }>(statement(CHANGES, guildId, version));
    return rows.map((row) => changeFromJson(row.change));
  }

  /**
   * Newest first. A change is older only if both Cassandra, which counts its TTL down, and this host's clock
   * say so. One clock alone may be wrong, and what is old gets deleted.
   */
  async changesWithin(guildId: GuildId, days: number, now = Date.now()): Promise<CatalogChange[]> {
    const changes: CatalogChange[] = [];
    for await (const rows of this.#db.pages<{ change: string; ttl: number }>(
      statement(CHANGES, guildId, 0),
      CHANGES_PER_READ,
    )) {
      for (const row of rows) {
        const change = changeFromJson(row.change);
        const ageMs = Math.min((HISTORY_SECONDS - row.ttl) * 1000, now - change.after.version / 1000);
        if (ageMs > days * DAY_MS) return changes;
        changes.push(change);
      }
    }
    return changes;
  }

  /** The change that this interaction or import made, if it has made one. */
  async changeById(guildId: GuildId, id: ChangeId): Promise<CatalogChange | null> {
    // The day allows for a clock that disagrees with Discord's.
    const changes = await this.changesAfter(guildId, (timeOf(id).getTime() - DAY_MS) * 1000);
    return changes.find((change) => change.id === id && change.kind !== 'abandoned') ?? null;
  }

  async #forget(guildId: GuildId): Promise<void> {
    for (const change of await this.changesAfter(guildId, 0)) await this.#blobs.delete(planKey(change));
    await this.#db.loggedBatch(
      ['catalogs', 'catalog_changes'].map((table) =>
        statement(`DELETE FROM ${table} WHERE guild_id = ?`, guildId),
      ),
    );
  }
}
