import { writeInBatches } from '../cassandra/batch-writer.ts';
import { clusterTime } from '../cassandra/cluster.ts';
import type { Database } from '../cassandra/database.ts';
import { type Column, tablesOf } from '../cassandra/schema.ts';
import { statement } from '../cassandra/statement.ts';
import { type DumpedRow, DumpReader, type Values } from './dump-reader.ts';

const NOT_DATA = ['leases', 'playlist_stamps', 'schema_migrations', 'write_clock'];
const RESTORE_MARK = 'restore';

/** The backup whose restore was begun and not finished. */
export async function unfinishedRestore(db: Database): Promise<string | null> {
  const row = await db.first<{ holder: string }>(
    statement('SELECT holder FROM leases WHERE name = ?', RESTORE_MARK),
  );
  return row?.holder ?? null;
}

export class CatalogsChanged extends Error {
  override name = 'CatalogsChanged';
}

/** Reads and writes every table alike, for backups. */
export class Dump {
  readonly #db: Database;
  readonly #tables: Map<string, Column[]>;

  private constructor(db: Database, tables: Map<string, Column[]>) {
    this.#db = db;
    this.#tables = tables;
  }

  static async of(db: Database, keyspace: string): Promise<Dump> {
    const tables = [...(await tablesOf(db, keyspace))].filter(([name]) => !NOT_DATA.includes(name));
    return new Dump(db, new Map(tables));
  }

  /** Throws `CatalogsChanged`: tables are read one after another, so such a catalogue would disagree with itself. */
  async *rows(): AsyncGenerator<DumpedRow[]> {
    const offsetMs = (await clusterTime(this.#db)) / 1000 - performance.now();
    const reader = new DumpReader(this.#db, this.#tables, () =>
      Math.floor((offsetMs + performance.now()) / 1000),
    );
    const versions = await this.#catalogVersions();
    const uploadIds = new Set<unknown>();
    for await (const page of reader.rows()) {
      for (const { table, values } of page) if (table === 'uploads') uploadIds.add(values.upload_id);
      yield page;
    }
    if (versions !== (await this.#catalogVersions())) throw new CatalogsChanged();
    yield* reader.audio(uploadIds);
  }

  has(table: string, column: string): boolean {
    return this.#tables.get(table)?.some(({ name }) => name === column) ?? false;
  }

  /** For a keyspace without rows, whose tombstones would hide restored rows, since those are older. */
  async clearTombstones(): Promise<void> {
    for (const table of this.#tables.keys())
      await this.#db.client.execute(`TRUNCATE ${table}`, [], { prepare: false, readTimeout: 60_000 });
  }

  async firstTableWithRows(): Promise<string | null> {
    for (const [table, [column]] of this.#tables) {
      if (await this.#db.first(statement(`SELECT ${column?.name} FROM ${table} LIMIT 1`))) return table;
    }
    return null;
  }

  /** Safe to repeat. What has expired since the backup is left out. `at` is for rows without a write time. */
  async load(rows: DumpedRow[], at = Date.now() * 1000): Promise<void> {
    const clusterNow = await clusterTime(this.#db);
    const inserts = [];
    for (const { table, values, writtenAt, expiresAt } of rows) {
      const columns = this.#tables.get(table) ?? [];
      const ttl = expiresAt ? expiresAt - Math.floor(clusterNow / 1_000_000) : 0;
      if (expiresAt && ttl <= 0) continue;
      if (columns.some(({ type }) => type === 'counter')) {
        await this.#setCounter(table, columns, values);
        continue;
      }
      const partition = JSON.stringify([
        table,
        columns.filter(({ kind }) => kind === 'partition_key').map(({ name }) => values[name]),
      ]);
      const insert = statement(
        `INSERT INTO ${table} JSON ? DEFAULT UNSET USING TIMESTAMP ? AND TTL ?`,
        JSON.stringify(values),
        // A transaction deletes these rows, at Cassandra's own time, and must win.
        table === 'users' ? Math.min(writtenAt ?? at, clusterNow) : (writtenAt ?? at),
        ttl,
      );
      inserts.push({ ...insert, partition });
    }
    await writeInBatches(this.#db, inserts, at);
  }

  markRestore(backupId: string | null): Promise<void> {
    return this.#db.write(statement('UPDATE leases SET holder = ? WHERE name = ?', backupId, RESTORE_MARK));
  }

  /** Text that differs once any server's catalogue has begun or ended a change. */
  async #catalogVersions(): Promise<string> {
    return JSON.stringify(
      await this.#db.rows(statement('SELECT JSON guild_id, version, pending_change FROM catalogs')),
    );
  }

  async #setCounter(table: string, columns: Column[], values: Values): Promise<void> {
    const keys = columns.filter(({ kind }) => kind !== 'regular');
    const where = keys.map(({ name }) => `${name} = ?`).join(' AND ');
    const key = keys.map(({ name }) => values[name]);
    for (const { name } of columns.filter(({ type }) => type === 'counter')) {
      const stored = await this.#db.first<Values>(
        statement(`SELECT ${name} FROM ${table} WHERE ${where}`, ...key),
      );
      const missing = Number(values[name] ?? 0) - Number(stored?.[name] ?? 0);
      await this.#db.updateCounter(
        statement(`UPDATE ${table} SET ${name} = ${name} + ? WHERE ${where}`, missing, ...key),
      );
    }
  }
}
