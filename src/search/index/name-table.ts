import { find, firstOf, type SearchResult } from '../matching/find.ts';
import { parseQuery } from '../matching/query.ts';
import type { Searchable } from '../matching/terms.ts';
import { candidatesOf } from './candidates.ts';
import type { NameKind } from './name-kinds.ts';
import type { SqliteDatabase } from './sqlite.ts';
import { WordIndex } from './word-index.ts';

/** The artists, albums or genres of a catalogue. A name is listed for as long as a track has it. */
export class NameTable<T> {
  readonly index: WordIndex;
  readonly #database: SqliteDatabase;
  readonly #table: string;
  readonly #kind: NameKind<T>;

  constructor(database: SqliteDatabase, kind: NameKind<T>) {
    const { table } = kind;
    this.#kind = kind;
    this.#database = database;
    this.#table = table;
    this.index = new WordIndex(database, table);
    database.define(
      `CREATE TABLE IF NOT EXISTS ${table} (row INTEGER PRIMARY KEY, sort_key TEXT UNIQUE, name TEXT, tracks INTEGER)`,
    );
  }

  /** Takes a name once for each track that gained it. */
  add(names: string[]): void {
    if (names.length === 0) return;
    const lastRow = this.#database.json<number | null>(`SELECT max(row) FROM ${this.#table}`) ?? 0;
    this.#database.run(
      `INSERT INTO ${this.#table} (sort_key, name, tracks)
       SELECT value ->> 0, value ->> 1, value ->> 2 FROM json_each(?) WHERE true
       ON CONFLICT (sort_key) DO UPDATE SET tracks = tracks + excluded.tracks`,
      tallyOf(names, this.#kind),
    );
    this.index.add(this.#entriesWhere('row > ?', lastRow));
  }

  /** Takes a name once for each track that lost it. */
  remove(names: string[]): void {
    if (names.length === 0) return;
    const tally = tallyOf(names, this.#kind);
    const unused = 'sort_key IN (SELECT value ->> 0 FROM json_each(?)) AND tracks = 0';
    this.#database.run(
      `INSERT INTO ${this.#table} (sort_key, tracks) SELECT value ->> 0, value ->> 2 FROM json_each(?) WHERE true
       ON CONFLICT (sort_key) DO UPDATE SET tracks = tracks - excluded.tracks`,
      tally,
    );
    this.index.remove(this.#entriesWhere(unused, tally));
    this.#database.run(`DELETE FROM ${this.#table} WHERE ${unused}`, tally);
  }

  /** An empty query gives the first names of the alphabet, before those that start with a digit or symbol. */
  search(text: string, limit: number): SearchResult<T> {
    const found = this.#find(text, limit);
    const { hitOf } = this.#kind;
    return { ...found, hits: found.hits.map(hitOf), clear: found.clear === null ? null : hitOf(found.clear) };
  }

  #find(text: string, limit: number): SearchResult<string> {
    const query = parseQuery(text);
    if (query.interpretations.length === 0) {
      return firstOf([...this.#inOrder('>=', limit + 1), ...this.#inOrder('<', limit + 1)], limit);
    }
    const entriesOf = (rows: number[]) =>
      this.#rowsWhere('row IN (SELECT value FROM json_each(?))', JSON.stringify(rows)).map(
        ([row, name]) => [row, this.#kind.entryOf(name, name)] as const,
      );
    return find(query, candidatesOf(this.index, query, limit, entriesOf), { limit });
  }

  #rowsWhere(condition: string, value: string | number): [row: number, name: string][] {
    const sql = `SELECT json_group_array(json_array(row, name)) FROM ${this.#table} WHERE ${condition}`;
    return this.#database.json(sql, value);
  }

  #entriesWhere(condition: string, value: string | number): Searchable<number>[] {
    return this.#rowsWhere(condition, value).map(([row, name]) => this.#kind.entryOf(row, name));
  }

  #inOrder(side: '>=' | '<', limit: number): string[] {
    return this.#database.json(
      `SELECT json_group_array(name)
       FROM (SELECT name FROM ${this.#table} WHERE sort_key ${side} 'a' ORDER BY sort_key LIMIT ?)`,
      limit,
    );
  }
}

/** As JSON: each distinct name's key and the name itself, with how often it occurs. */
function tallyOf(names: string[], { keyOf }: NameKind<unknown>): string {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return JSON.stringify(Array.from(counts, ([name, count]) => [keyOf(name), name, count]));
}
