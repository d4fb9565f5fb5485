import type { Database } from './database.ts';
import { documentOf } from './expressions.ts';
import { pairKey, type Query } from './query.ts';
import { type Entry, isUnspaced } from './terms.ts';
import { Vocabulary } from './vocabulary.ts';

/** An entry whose item is the number of its row in the owner's table. */
type Numbered = Entry<number>;

const ROWS_PER_LENGTH = 2 ** 28;
const LONGEST_RANKED = 100;
const PAGES_PER_MERGE = 16;

export const sizeOf = ({ titleKey, artistKey }: Entry<unknown>): number => titleKey.length + artistKey.length;

/** FTS5 gives matches in order of id and can stop early, so ids that grow with length give the shortest. */
const documentId = (entry: Numbered): number =>
  Math.min(sizeOf(entry), LONGEST_RANKED) * ROWS_PER_LENGTH + entry.item;

const keyOf = (entry: Numbered): string => pairKey(entry.titleKey, entry.artistKey);

/** Finds the rows of one table by the words and the keys of their names. */
export class WordIndex {
  readonly vocabulary = new Vocabulary();
  readonly #database: Database;
  readonly #words: string;
  readonly #keys: string;

  constructor(database: Database, table: string) {
    this.#database = database;
    this.#words = `${table}_words`;
    this.#keys = `${table}_keys`;
    database.define(`
      CREATE TABLE ${this.#keys} (key TEXT, row INTEGER, PRIMARY KEY (key, row)) WITHOUT ROWID;
      CREATE VIRTUAL TABLE ${this.#words} USING fts5
        (terms, content = '', detail = none, columnsize = 0, tokenize = ascii, prefix = '1 2 3 4');
      INSERT INTO ${this.#words} (${this.#words}, rank) VALUES ('automerge', 0), ('crisismerge', 64)`);
  }

  add(entries: Numbered[]): void {
    for (const [entry, id] of inIdOrder(entries)) {
      this.#database.run(
        `INSERT INTO ${this.#words} (rowid, terms) VALUES (?, ?)`,
        id,
        documentOf(entry.terms),
      );
      this.#database.run(`INSERT INTO ${this.#keys} VALUES (?, ?)`, keyOf(entry), entry.item);
      for (const word of entry.words) if (!isUnspaced(word)) this.vocabulary.add(word);
    }
  }

  remove(entries: Numbered[]): void {
    const sql = `INSERT INTO ${this.#words} (${this.#words}, rowid, terms) VALUES ('delete', ?, ?)`;
    for (const [entry, id] of inIdOrder(entries)) {
      this.#database.run(sql, id, documentOf(entry.terms));
      this.#database.run(`DELETE FROM ${this.#keys} WHERE key = ? AND row = ?`, keyOf(entry), entry.item);
    }
  }

  /** Does a little of the merging that FTS5 would otherwise do in long bursts. False when none was left. */
  merge(): boolean {
    const changes = () => this.#database.json<number>('SELECT total_changes()');
    const before = changes();
    this.#database.run(
      `INSERT INTO ${this.#words} (${this.#words}, rank) VALUES ('merge', ${PAGES_PER_MERGE})`,
    );
    return changes() - before > 1;
  }

  /** The rows with the shortest names among those that match an FTS5 expression. */
  matching(expression: string, limit: number): number[] {
    return this.#database.json(
      `SELECT json_group_array(rowid % ${ROWS_PER_LENGTH})
       FROM (SELECT rowid FROM ${this.#words}(?) ORDER BY rowid LIMIT ?)`,
      expression,
      limit,
    );
  }

  /** Rows that are exactly the query, and rows whose title starts with it. */
  keyed({ pairs, titles }: Query, limit: number): number[] {
    const ranges = [
      ...Array.from(pairs, (pair) => [pair, `${pair} `]),
      ...titles.map((title) => [title, `${title}\u{10ffff}`]),
    ];
    return this.#database
      .json<number[][]>(
        `SELECT json_group_array(json((SELECT json_group_array(row) FROM
           (SELECT row FROM ${this.#keys} WHERE key >= value ->> 0 AND key < value ->> 1 LIMIT ?))))
         FROM json_each(?)`,
        limit,
        JSON.stringify(ranges),
      )
      .flat();
  }
}

/** FTS5 writes a new segment whenever an id is lower than the one before. */
const inIdOrder = (entries: Numbered[]) =>
  entries.map((entry) => [entry, documentId(entry)] as const).sort((a, b) => a[1] - b[1]);
