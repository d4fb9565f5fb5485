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
const hasTimes = ({ kind, type }: Column) => kind === 'regular' && !/^(counter|set<|map<|list<)/.test(type);

function groupsOf(table: string, columns: Column[], row: Values): DumpedRow[] {
  const key = Object.fromEntries(
    columns.filter(({ kind }) => kind !== 'regular').map(({ name }) => [name, row[name]]),
  );
  const groups = new Map<string, DumpedRow>();
  for (const { name, kind } of columns) {
    if (kind !== 'regular' || row[name] === null) continue;
    const [writtenAt, ttl] = [row[`written_${name}`], row[`ttl_${name}`]] as (number | undefined)[];
    const group = groups.get(`${writtenAt} ${ttl}`) ?? {
      table,
      values: { ...key },
      ...(writtenAt && { writtenAt }),
      ...(ttl && { expiresAt: nowSeconds() + ttl }),
    };
    group.values[name] = row[name];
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
      const times = columns
        .filter(hasTimes)
        .map(({ name }) => `WRITETIME(${name}) AS written_${name}, TTL(${name}) AS ttl_${name}`);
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
      const columns = this.#tables.get(table);
      if (!columns) throw new Error(`The schema has no table ${table}.`);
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

  /** The backup whose restore was begun and not finished. */
  async unfinishedRestore(): Promise<string | null> {
    return (
      (
        await this.#db.first<{ holder: string }>(
          statement('SELECT holder FROM leases WHERE name = ?', RESTORE_MARK),
        )
      )?.holder ?? null
    );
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
