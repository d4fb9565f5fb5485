import sqlite, { type JSValue, type Statement } from 'node-sqlite3-wasm';

const PAGE_BYTES = 4096;
/** SQLite's own record of each page, and the connection with its schema and statements. */
const BYTES_BESIDE_PAGE = 160;
const BYTES_BESIDE_PAGES = 200_000;

/** More than any index has, so that a page of a file is read only once. */
const CACHED_PAGES = 500_000;

/** An SQLite database in WebAssembly memory, which the next database reuses once this one is closed. */
export class SqliteDatabase {
  readonly #sqlite: sqlite.Database;
  readonly #statements = new Map<string, Statement>();

  /** A file must be this connection's alone. It is held open, so it may then be deleted. */
  constructor(path?: string) {
    this.#sqlite = new sqlite.Database(path);
    this.define(`
      PRAGMA locking_mode = EXCLUSIVE; PRAGMA page_size = ${PAGE_BYTES};
      PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
      CREATE TABLE IF NOT EXISTS saved (name TEXT PRIMARY KEY, value TEXT)`);
    // Without a file all pages are held anyway, and a large cache would make `copyTo` hold the whole copy too.
    if (path) this.define(`PRAGMA cache_size = ${CACHED_PAGES}`);
  }

  get isOpen(): boolean {
    return this.#sqlite.isOpen;
  }

  get bytes(): number {
    const pages = this.json<number>('PRAGMA page_count');
    return pages * (PAGE_BYTES + BYTES_BESIDE_PAGE) + BYTES_BESIDE_PAGES;
  }

  define(sql: string): void {
    this.#sqlite.exec(sql);
  }

  has(table: string): boolean {
    return this.json<number>('SELECT count(*) FROM sqlite_schema WHERE name = ?', table) > 0;
  }

  /** Stores what an index keeps outside its tables, for whoever opens a copy. */
  save(name: string, value: unknown): void {
    this.run('REPLACE INTO saved VALUES (?, ?)', name, JSON.stringify(value));
  }

  saved<T>(name: string): T | null {
    return this.json('SELECT value FROM saved WHERE name = ?', name);
  }

  copyTo(path: string): void {
    this.run('VACUUM INTO ?', path);
  }

  run(sql: string, ...values: JSValue[]): void {
    this.#prepared(sql).run(values);
  }

  /** Parses the one JSON value that the statement selects: far quicker than fetching cell by cell. */
  json<T>(sql: string, ...values: JSValue[]): T {
    const [row = {}] = this.#prepared(sql).all(values);
    return JSON.parse(String(Object.values(row)[0] ?? null));
  }

  /** Without a journal nothing rolls back: after an error, close the database. */
  write(work: () => void): void {
    this.run('BEGIN');
    work();
    this.run('COMMIT');
  }

  close(): void {
    for (const statement of this.#statements.values()) {
      try {
        statement.finalize();
      } catch {
        // It is freed all the same: SQLite only repeats the error of its last run.
      }
    }
    this.#statements.clear();
    if (this.isOpen) this.#sqlite.close();
  }

  #prepared(sql: string): Statement {
    const statement = this.#statements.get(sql) ?? this.#sqlite.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }
}
