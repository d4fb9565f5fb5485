import { fold } from '../music/names.ts';
import { candidatesOf } from './candidates.ts';
import type { Database } from './database.ts';
import { type Found, find, firstOf } from './find.ts';
import { parseQuery } from './query.ts';
import { type Entry, entryOf } from './terms.ts';
import { WordIndex } from './word-index.ts';

type Row = [row: number, name: string, tracks: number];

/** The artists or the genres of a catalogue. A name is listed for as long as a track has it. */
export class NameTable {
  readonly index: WordIndex;
  readonly #database: Database;
  readonly #table: string;
  #lastRow = 0;

  constructor(database: Database, table: 'artists' | 'genres') {
    this.#database = database;
    this.#table = table;
    this.index = new WordIndex(database, table);
    database.define(
      `CREATE TABLE ${table} (row INTEGER PRIMARY KEY, folded TEXT UNIQUE, name TEXT, tracks INTEGER)`,
    );
  }

  /** Takes each name once for every track that lost it or gained it. */
  count(lost: string[], gained: string[]): void {
    const gone: Entry<number>[] = [];
    const fresh: Entry<number>[] = [];
    for (const [folded, change] of changesOf(lost, gained)) {
      const [row, name, tracks] = this.#database.json<Row | null>(
        `SELECT json_array(row, name, tracks) FROM ${this.#table} WHERE folded = ?`,
        folded,
      ) ?? [0, '', 0];
      const kept = tracks - change.lost;
      if (kept > 0) {
        this.#database.run(`UPDATE ${this.#table} SET tracks = ? WHERE row = ?`, kept + change.gained, row);
        continue;
      }
      if (row > 0) {
        this.#database.run(`DELETE FROM ${this.#table} WHERE row = ?`, row);
        gone.push(entryOf(row, name));
      }
      if (change.name !== undefined) {
        const values = [++this.#lastRow, folded, change.name, change.gained];
        this.#database.run(`INSERT INTO ${this.#table} VALUES (?, ?, ?, ?)`, ...values);
        fresh.push(entryOf(this.#lastRow, change.name));
      }
    }
    this.index.remove(gone);
    this.index.add(fresh);
  }

  /** An empty query gives the first names of the alphabet, before those that start with a digit or symbol. */
  search(text: string, limit: number): Found<string> {
    const query = parseQuery(text);
    if (query.readings.length === 0) {
      return firstOf([...this.#inOrder('>=', limit + 1), ...this.#inOrder('<', limit + 1)], limit);
    }
    const entriesOf = (rows: number[]) =>
      this.#database
        .json<string[]>(
          `SELECT json_group_array(name) FROM json_each(?) CROSS JOIN ${this.#table} ON row = value`,
          JSON.stringify(rows),
        )
        .map((name) => entryOf(name, name));
    return find(query, candidatesOf(this.index, query, limit, entriesOf), { limit });
  }

  #inOrder(side: '>=' | '<', limit: number): string[] {
    return this.#database.json(
      `SELECT json_group_array(name)
       FROM (SELECT name FROM ${this.#table} WHERE folded ${side} 'a' ORDER BY folded LIMIT ?)`,
      limit,
    );
  }
}

function changesOf(lost: string[], gained: string[]) {
  const changes = new Map<string, { lost: number; gained: number; name?: string }>();
  const changeOf = (name: string) => {
    const folded = fold(name);
    const change = changes.get(folded) ?? { lost: 0, gained: 0 };
    changes.set(folded, change);
    return change;
  };
  for (const name of lost) changeOf(name).lost++;
  for (const name of gained) {
    const change = changeOf(name);
    change.gained++;
    change.name ??= name;
  }
  return changes;
}
