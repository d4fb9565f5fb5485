import type { types } from 'cassandra-driver';
import pMap from 'p-map';
import type { CatalogPlan, ListEdits } from '../../music/catalog.ts';
import { CURRENT_LAYOUT } from '../../music/catalog-layout.ts';
import type { CatalogId, GuildId } from '../../music/ids.ts';
import type { Track } from '../../music/tracks/track.ts';
import { append } from '../../support/lists.ts';
import { writeInBatches } from '../cassandra/batch-writer.ts';
import type { Database } from '../cassandra/database.ts';
import { statement } from '../cassandra/statement.ts';
import { type Ends, NO_MEMBERS } from '../ends.ts';
import type { CatalogLayouts } from './layouts.ts';
import { CatalogRows } from './rows.ts';
import { ALL_BUCKETS } from './track-rows.ts';

const REGISTER = 'INSERT INTO catalog_builds (catalog_id, guild_id, layout) VALUES (?, ?, ?)';
const ALL = 'SELECT catalog_id, guild_id FROM catalog_builds';

/** Writes and drops the rows of catalogues. `at` is the change's write time, the same on each replay. */
export class CatalogBuilds {
  readonly ends: Ends = {
    ...NO_MEMBERS,
    forgetGuild: async (guildId) => {
      for (const id of (await this.byGuild()).get(guildId) ?? []) await this.drop(id);
    },
  };

  readonly #db: Database;
  readonly #layouts: CatalogLayouts;

  constructor(db: Database, layouts: CatalogLayouts) {
    this.#layouts = layouts;
    this.#db = db;
  }

  /** The lists go first: `drop` learns from them which partitions a half-built catalogue has. */
  async begin(guildId: GuildId, catalogId: CatalogId, lists: ListEdits, at: number): Promise<void> {
    await this.#db.write(statement(REGISTER, catalogId, guildId, CURRENT_LAYOUT.version), at);
    const rows = new CatalogRows(catalogId, CURRENT_LAYOUT);
    await writeInBatches(this.#db, rows.ofLists({ ...lists, artists: [], albums: [] }), at);
    await writeInBatches(this.#db, rows.ofLists({ ...lists, genres: [], letters: [] }), at);
  }

  addTracks(catalogId: CatalogId, tracks: Iterable<Track>, at: number): Promise<void> {
    const rows = new CatalogRows(catalogId, CURRENT_LAYOUT);
    function* writes() {
      for (const after of tracks) yield* rows.ofTrack({ before: null, after });
    }
    return writeInBatches(this.#db, writes(), at);
  }

  async apply(catalogId: CatalogId, plan: CatalogPlan, at: number): Promise<void> {
    await writeInBatches(this.#db, (await this.#rowsOf(catalogId)).ofPlan(plan), at);
  }

  /** The row tombstones that applying the plan would leave. */
  async deletesOf(catalogId: CatalogId, plan: CatalogPlan): Promise<number> {
    let deletes = 0;
    for (const row of (await this.#rowsOf(catalogId)).ofPlan(plan)) if (row.isDelete) deletes++;
    return deletes;
  }

  async guildOf(catalogId: CatalogId): Promise<GuildId | null> {
    const row = await this.#db.first<{ guild_id: GuildId }>(
      statement(`${ALL} WHERE catalog_id = ?`, catalogId),
    );
    return row?.guild_id ?? null;
  }

  async byGuild(): Promise<Map<GuildId, CatalogId[]>> {
    const builds = new Map<GuildId, CatalogId[]>();
    for (const row of await this.#db.rows<{ catalog_id: types.Uuid; guild_id: GuildId }>(statement(ALL))) {
      append(builds, row.guild_id, row.catalog_id.toString() as CatalogId);
    }
    return builds;
  }

  /** Deletes whole partitions, and last of all those that a second try would need. */
  async drop(catalogId: CatalogId): Promise<void> {
    const names = async (column: string, table: string) => {
      const select = statement(`SELECT ${column} AS name FROM ${table} WHERE catalog_id = ?`, catalogId);
      return (await this.#db.rows<{ name: string }>(select)).map(({ name }) => name);
    };
    const layout = await this.#layouts.of(catalogId);
    const partitions: [table: string, column: string, values: unknown[]][] = [
      ['track_by_id', 'bucket', ALL_BUCKETS],
      ['track_by_artist', 'bucket', ALL_BUCKETS],
      ['track_by_genre', 'genre_id', (await names('genre', 'genres')).map(layout.genreId)],
      ['track_by_album', 'bucket', ALL_BUCKETS],
      ['albums_by_artist', 'bucket', ALL_BUCKETS],
      ['artists_by_first_letter', 'first_letter', await names('first_letter', 'first_letters')],
    ];
    const at = await this.#db.clock.next();
    for (const [table, column, values] of partitions) {
      const query = `DELETE FROM ${table} WHERE catalog_id = ? AND ${column} = ?`;
      await pMap(values, (value) => this.#db.write(statement(query, catalogId, value), at), {
        concurrency: 8,
      });
    }
    for (const table of ['genres', 'first_letters', 'catalog_builds']) {
      await this.#db.write(statement(`DELETE FROM ${table} WHERE catalog_id = ?`, catalogId), at);
    }
  }

  async #rowsOf(catalogId: CatalogId): Promise<CatalogRows> {
    return new CatalogRows(catalogId, await this.#layouts.of(catalogId));
  }
}
