import { pMapIterable } from 'p-map';
import type { StorageRefused } from '../../support/errors.ts';
import type { Database } from '../cassandra/database.ts';
import { isPartitioned, type PartitionedTable } from '../cassandra/partitions.ts';
import type { Column } from '../cassandra/schema.ts';
import { statement } from '../cassandra/statement.ts';
import { type JsonRow, parseJsonRow, scanTable } from '../cassandra/table-scan.ts';
import { WHOLE_PLAYLIST } from '../playlists/entries.ts';

/** What says how far a change has got is read before its rows, so a restore can only repeat work, never skip it. */
const READ_FIRST = ['catalogs', 'open_imports', 'imports', 'catalog_builds', 'first_letters', 'genres'];
/** A trace is written before what it points at, and an erasure that has ended must not come back. */
const READ_LAST = ['member_traces', 'users', 'erasures'];
/** A restore makes these again from the other tables. */
const COPIES = ['shared_playlists', 'stars', 'member_traces'];
const BLOBS_PER_READ = 16;
const PLAYLIST_KEY = 'username, playlist_id';

export type Values = Record<string, unknown>;

/** Cells of one row that were written together, with the row's key, in Cassandra's JSON forms. */
export interface DumpedRow {
  table: string;
  values: Values;
  /** In microseconds. Replays of unfinished changes depend on it. */
  writtenAt?: number;
  /** In seconds, by Cassandra's clock. */
  expiresAt?: number;
}

/** A collection's elements have times of their own: the latest stands for all, and none has a TTL. */
function timesOf({ name, kind, type }: Column): string[] {
  if (kind !== 'regular' || type === 'counter') return [];
  const written = `MAXWRITETIME(${name}) AS written_${name}`;
  return /^(set|map|list)</.test(type) ? [written] : [written, `TTL(${name}) AS ttl_${name}`];
}

function groupsOf(table: string, columns: Column[], row: Values, nowSeconds: number): DumpedRow[] {
  const key = Object.fromEntries(
    columns.filter(({ kind }) => kind !== 'regular').map(({ name }) => [name, row[name]]),
  );
  const groups = new Map<string, DumpedRow>();
  for (const { name, kind, type } of columns) {
    if (kind !== 'regular' || row[name] === null) continue;
    const [writtenAt, ttl] = [row[`written_${name}`], row[`ttl_${name}`]] as (number | undefined)[];
    const group = groups.get(`${writtenAt} ${ttl}`) ?? {
      table,
      values: { ...key },
      ...(writtenAt && { writtenAt }),
      ...(ttl && { expiresAt: nowSeconds + ttl }),
    };
    // Cassandra writes an empty blob in a form that it cannot read.
    group.values[name] = type === 'blob' ? row[name] || '0x' : row[name];
    groups.set(`${writtenAt} ${ttl}`, group);
  }
  return groups.size > 0 ? [...groups.values()] : [{ table, values: key }];
}

/** Reads every table for a backup, in an order that suits a bot that goes on writing meanwhile. */
export class DumpReader {
  readonly #db: Database;
  readonly #tables: Map<string, Column[]>;
  readonly #nowSeconds: () => number;

  constructor(db: Database, tables: Map<string, Column[]>, nowSeconds: () => number) {
    this.#nowSeconds = nowSeconds;
    this.#db = db;
    this.#tables = tables;
  }

  async *rows(): AsyncGenerator<DumpedRow[]> {
    const others = [...this.#tables.keys()].filter((table) => ![...READ_FIRST, ...READ_LAST].includes(table));
    for (const table of [...READ_FIRST, ...others, ...READ_LAST]) {
      if (!this.#tables.has(table) || ['playlist_tracks', 'upload_parts'].includes(table)) continue;
      if (table === 'playlists') yield* this.#playlists();
      else for await (const page of this.#scan(table)) yield this.#dumped(table, page);
    }
  }

  /** The audio of the uploads that `rows` gave. It never changes, so it may take as long as it needs. */
  async *audio(uploadIds: Iterable<unknown>): AsyncGenerator<DumpedRow[]> {
    const table = 'upload_parts';
    for (const id of uploadIds) {
      const select = statement(`SELECT JSON ${this.#selectors(table)} FROM ${table} WHERE upload_id = ?`, id);
      for await (const page of this.#db.pages<JsonRow>(select, BLOBS_PER_READ))
        yield this.#dumped(table, page.map(parseJsonRow<Values>));
    }
  }

  /**
   * Each playlist's entries come in one read, so that no sort is caught half-way, and its row straight
   * after them. Deleted playlists have no row, and are found by their owners.
   */
  async *#playlists(): AsyncGenerator<DumpedRow[]> {
    const seen = new Set<unknown>();
    const dumpOne = async ({ username, playlist_id: id }: Values) => {
      const entries = await this.#partition('playlist_tracks', [username, id]);
      const where = 'FROM playlists WHERE username = ? AND playlist_id = ?';
      const select = statement(`SELECT JSON ${this.#selectors('playlists')} ${where}`, username, id);
      const row = (await this.#db.rows<JsonRow>(select)).map(parseJsonRow<Values>);
      return [...this.#dumped('playlist_tracks', entries), ...this.#dumped('playlists', row)];
    };
    for (const table of ['playlist_owners', 'playlists']) {
      for await (const page of this.#scan(table, PLAYLIST_KEY)) {
        const fresh = page.filter(({ playlist_id: id }) => !seen.has(id) && seen.add(id));
        yield* pMapIterable(fresh, dumpOne, { concurrency: 4 });
      }
    }
  }

  #scan(table: string, columns = this.#selectors(table)): AsyncGenerator<Values[]> {
    return scanTable<Values>(this.#db, {
      table,
      columns,
      partitionKey: this.#partitionKey(table).join(', '),
      asJson: true,
      fetchSize: this.#columns(table).some(({ type }) => type === 'blob') ? BLOBS_PER_READ : 2000,
      readRefused: (token, refusal) => this.#refusedPartition(table, token, refusal),
    });
  }

  /** A member's partitions have the same token in every table, so `users` tells whose this one is. */
  async #refusedPartition(table: string, token: string, refusal: StorageRefused): Promise<Values[]> {
    const select = statement('SELECT username FROM users WHERE token(username) = ?', token);
    const member = await this.#db.first<{ username: string }>(select);
    if (member && isPartitioned(table)) return this.#partition(table, [member.username]);
    if (COPIES.includes(table)) return [];
    throw refusal;
  }

  async #partition(table: PartitionedTable, key: unknown[]): Promise<Values[]> {
    const where = this.#partitionKey(table)
      .map((name) => `${name} = ?`)
      .join(' AND ');
    const select = statement(`SELECT JSON ${this.#selectors(table)} FROM ${table} WHERE ${where}`, ...key);
    const rows = await this.#db.partitions.read<JsonRow>(table, select, { fetchSize: WHOLE_PLAYLIST });
    return rows.map(parseJsonRow<Values>);
  }

  #dumped(table: string, rows: Values[]): DumpedRow[] {
    return rows.flatMap((row) => groupsOf(table, this.#columns(table), row, this.#nowSeconds()));
  }

  #selectors(table: string): string {
    const columns = this.#columns(table);
    return [...columns.map(({ name }) => name), ...columns.flatMap(timesOf)].join(', ');
  }

  #partitionKey(table: string): string[] {
    return this.#columns(table)
      .filter(({ kind }) => kind === 'partition_key')
      .sort((a, b) => a.position - b.position)
      .map(({ name }) => name);
  }

  #columns(table: string): Column[] {
    return this.#tables.get(table) ?? [];
  }
}
