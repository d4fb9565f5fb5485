import { writeInBatches } from './batch-writer.ts';
import { type Database, statement } from './database.ts';
import { type Column, tablesOf } from './schema.ts';

const NOT_DATA = ['leases', 'schema_migrations'];
/** What says how far a change has got is read before its rows, so a restore can only repeat work, never skip it. */
const READ_FIRST = ['catalogs', 'open_imports', 'imports'];
const RESTORE_MARK = 'restore';

type Values = Record<string, unknown>;

/** Cells of one row that were written together, with the row's key, in Cassandra's JSON forms. */
export interface DumpedRow {
  table: string;
  values: Values;
  /** In microseconds. Replays of unfinished changes depend on it. */
  writtenAt?: number;
  /** In seconds. */
  expiresAt?: number;
}

const nowSeconds = () => Math.floor(Date.now() / 1000);

/** A collection's elements have times of their own: the latest stands for all, and none has a TTL. */
function timesOf({ name, kind, type }: Column): string[] {
  if (kind !== 'regular' || type === 'counter') return [];
  const written = `MAXWRITETIME(${name}) AS written_${name}`;
  return /^(set|map|list)</.test(type) ? [written] : [written, `TTL(${name}) AS ttl_${name}`];
}

/** The backup whose restore was begun and not finished. */
export async function unfinishedRestore(db: Database): Promise<string | null> {
  const row = await db.first<{ holder: string }>(
    statement('SELECT holder FROM leases WHERE name = ?', RESTORE_MARK),
  );
  return row?.holder ?? null;
}

function groupsOf(table: string, columns: Column[], row: Values): DumpedRow[] {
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
      ...(ttl && { expiresAt: nowSeconds() + ttl }),
    };
    // Cassandra writes an empty blob in a form that it cannot read.
    group.values[name] = type === 'blob' ? row[name] || '0x' : row[name];
    groups.set(`${writtenAt} ${ttl}`, group);
  }
  return groups.size > 0 ? [...groups.values()] : [{ table, values: key }];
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
    const rank = (name: string) => (READ_FIRST.includes(name) ? READ_FIRST.indexOf(name) : READ_FIRST.length);
    return new Dump(db, new Map(tables.sort(([a], [b]) => rank(a) - rank(b))));
  }

  async *rows(): AsyncGenerator<DumpedRow[]> {
    for (const [table, columns] of this.#tables) {
      const times = columns.flatMap(timesOf);
      const select = statement(
        `SELECT JSON ${[...columns.map(({ name }) => name), ...times].join(', ')} FROM ${table}`,
      );
      const pageSize = columns.some(({ type }) => type === 'blob') ? 16 : 2000;
      for await (const page of this.#db.pages<{ '[json]': string }>(select, pageSize)) {
        yield page.flatMap((row) => groupsOf(table, columns, JSON.parse(row['[json]']) as Values));
      }
    }
  }

  /** Text that differs once any server's catalogue has begun or ended a change. */
  async catalogVersions(): Promise<string> {
    return JSON.stringify(
      await this.#db.rows(statement('SELECT JSON guild_id, version, pending_change FROM catalogs')),
    );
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

  /** Safe to repeat. What has expired since the backup is left out. */
  async load(rows: DumpedRow[]): Promise<void> {
    const inserts = [];
    for (const { table, values, writtenAt, expiresAt } of rows) {
      const columns = this.#tables.get(table) ?? [];
      const ttl = expiresAt ? expiresAt - nowSeconds() : 0;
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
        writtenAt ?? Date.now() * 1000,
        ttl,
      );
      inserts.push({ ...insert, partition });
    }
    await writeInBatches(this.#db, inserts, Date.now() * 1000);
  }

  markRestore(backupId: string | null): Promise<void> {
    return this.#db.write(statement('UPDATE leases SET holder = ? WHERE name = ?', backupId, RESTORE_MARK));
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
      await this.#db.count(
        statement(`UPDATE ${table} SET ${name} = ${name} + ? WHERE ${where}`, missing, ...key),
      );
    }
  }
}
