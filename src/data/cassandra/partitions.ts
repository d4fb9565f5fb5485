import { LRUCache } from 'lru-cache';
import { StorageRefused } from '../../support/errors.ts';
import {
  asciiColumn,
  type KeyColumn,
  type Range,
  restrictionTo,
  split,
  timeUuidColumn,
  uuidColumn,
  wholeRange,
} from './key-ranges.ts';
import type { Statement, StatementRunner } from './statement.ts';

const DISCORD_ID_LENGTH = 20;

/** The tables in which one member can leave any number of tombstones, with their clustering columns. */
const CLUSTERING = {
  playlist_tracks: [timeUuidColumn('sequence_no')],
  playlists: [timeUuidColumn('playlist_id')],
  shared_playlists: [timeUuidColumn('playlist_id')],
  playlist_changes: [timeUuidColumn('change_id')],
  member_traces: [asciiColumn('kind', 8), asciiColumn('reference', 36)],
  stars: [asciiColumn('username', DISCORD_ID_LENGTH), uuidColumn('track_id')],
  stars_by_member: [asciiColumn('guild_id', DISCORD_ID_LENGTH), uuidColumn('track_id')],
} satisfies Record<string, KeyColumn[]>;

export type PartitionedTable = keyof typeof CLUSTERING;

export const isPartitioned = (table: string): table is PartitionedTable => table in CLUSTERING;

interface ReadOptions {
  fetchSize?: number;
  /** Holds for each range, so a partition that is read in several can give more rows. */
  limit?: number;
  /** For a table whose clustering order is descending. */
  descending?: boolean;
}

/**
 * Reads whole partitions. Cassandra refuses a read that meets 100,000 tombstones, and keeps them for ten
 * days, so a partition that it refuses is read in narrower and narrower ranges of its clustering key.
 */
export class Partitions {
  readonly #db: StatementRunner;
  /** A refusal costs Cassandra as much as a large read, so it is not asked for again and again. */
  readonly #refused = new LRUCache<string, true>({ max: 10_000, ttl: 3_600_000 });

  constructor(db: StatementRunner) {
    this.#db = db;
  }

  /** `select` ends with the partition's key. An aggregate has a row for each range. */
  read<Row>(
    table: PartitionedTable,
    select: Statement,
    { fetchSize, limit, descending }: ReadOptions = {},
  ): Promise<Row[]> {
    const key = CLUSTERING[table];
    const readRange = async (range: Range): Promise<Row[]> => {
      const name = `${table} ${select.params} ${range}`;
      if (!this.#refused.has(name)) {
        const { cql, params } = restrictionTo(key, range);
        const query = `${select.query}${cql}${limit ? ` LIMIT ${limit}` : ''}`;
        try {
          return await this.#db.rows<Row>({ query, params: [...select.params, ...params] }, fetchSize);
        } catch (error) {
          if (!(error instanceof StorageRefused) || split(range).length === 0) throw error;
          this.#refused.set(name, true);
        }
      }
      const parts: Row[][] = [];
      for (const part of descending ? split(range).reverse() : split(range))
        parts.push(await readRange(part));
      return parts.flat();
    };
    return readRange(wholeRange(key));
  }
}
