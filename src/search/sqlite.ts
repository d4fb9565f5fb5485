import sqlite, { type JSValue, type Statement } from 'node-sqlite3-wasm';

const PAGE_BYTES = 4096;
/** SQLite's own record of each page, and the connection with its schema and statements. */
const BYTES_BESIDE_PAGE = 160;
const BYTES_BESIDE_PAGES = 200_000;

/** An SQLite database in WebAssembly memory, which the next database reuses once this one is closed. */
export class SqliteDatabase {
  readonly #sqlite = new sqlite.Database();
  readonly #statements = new Map<string, Statement>();

  constructor() {
    this.define(`PRAGMA page_size = ${PAGE_BYTES}; PRAGMA journal_mode = OFF`);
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

  /** Returns how many rows changed. */
  run(sql: string, ...values: JSValue[]): number {
    return this.#prepared(sql).run(values).changes;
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
