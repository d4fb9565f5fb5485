import type { Query } from '../matching/query.ts';
import { isUnspaced, type Searchable } from '../matching/terms.ts';
import { documentOf, INDEXED_STARTS } from './expressions.ts';
import type { SqliteDatabase } from './sqlite.ts';
import { Vocabulary } from './vocabulary.ts';

/** An entry whose item is the number of its row in the owner's table. */
type Numbered = Searchable<number>;

const ROWS_PER_LENGTH = 2 ** 28;
const MAX_RANKED_LENGTH = 100;
const PAGES_PER_MERGE = 8;
/** Merging seldom makes a build quicker; having few segments makes a search quicker. */
const SEGMENTS_PER_MERGE = { building: 8, built: 3 };

export const sizeOf = ({ titleKey, artistKey }: Searchable<unknown>): number =>
  titleKey.length + artistKey.length;

/** FTS5 gives matches in order of id and can stop early, so ids that grow with length give the shortest. */
const documentId = (entry: Numbered): number =>
  Math.min(sizeOf(entry), MAX_RANKED_LENGTH) * ROWS_PER_LENGTH + entry.item;

const pairKey = (titleKey: string, artistKey: string): string => `${titleKey} ${artistKey}`;

const keysOf = (entries: Numbered[]): string =>
  JSON.stringify(entries.map((entry) => [pairKey(entry.titleKey, entry.artistKey), entry.item]));

/** In order of id, since FTS5 writes a new segment whenever an id is lower than the one before. */
const documentsOf = (entries: Numbered[]): string =>
  JSON.stringify(
    entries.map((entry) => [documentId(entry), documentOf(entry.terms)] as const).sort((a, b) => a[0] - b[0]),
  );

const wordsTableOf = (table: string): string => `${table}_words`;

/** The two columns of each item of a JSON array. */
const PAIRS = 'value ->> 0, value ->> 1 FROM json_each(?)';

/** Finds the rows of one table by the words and the keys of their names. */
export class WordIndex {
  readonly vocabulary: Vocabulary;
  readonly #database: SqliteDatabase;
  readonly #words: string;
  readonly #keys: string;
  /** False while nothing has changed since the last merge, so that SQLite need not be asked. */
  #mayMerge = false;

  static existsIn(database: SqliteDatabase, table: string): boolean {
    return database.has(wordsTableOf(table));
  }

  constructor(database: SqliteDatabase, table: string) {
    this.#database = database;
    this.#words = wordsTableOf(table);
    this.#keys = `${table}_keys`;
    this.vocabulary = new Vocabulary(database.saved(this.#words));
    if (database.has(this.#words)) return;
    database.define(`
      CREATE TABLE ${this.#keys} (key TEXT, row INTEGER, PRIMARY KEY (key, row)) WITHOUT ROWID;
      CREATE VIRTUAL TABLE ${this.#words} USING fts5
        (terms, content = '', detail = none, columnsize = 0, tokenize = ascii, prefix = '${INDEXED_STARTS.join(' ')}')`);
    this.#command('automerge', 0);
    this.#command('crisismerge', 64);
    this.#command('usermerge', SEGMENTS_PER_MERGE.building);
  }

  add(entries: Numbered[]): void {
    if (entries.length === 0) return;
    this.#mayMerge = true;
    this.#database.run(`INSERT INTO ${this.#words} (rowid, terms) SELECT ${PAIRS}`, documentsOf(entries));
    this.#database.run(`INSERT INTO ${this.#keys} SELECT ${PAIRS}`, keysOf(entries));
    for (const word of new Set(entries.flatMap(({ words }) => words)))
      if (!isUnspaced(word)) this.vocabulary.add(word);
  }

  remove(entries: Numbered[]): void {
    if (entries.length === 0) return;
    this.#mayMerge = true;
    this.#database.run(
      `INSERT INTO ${this.#words} (${this.#words}, rowid, terms) SELECT 'delete', ${PAIRS}`,
      documentsOf(entries),
    );
    this.#database.run(`DELETE FROM ${this.#keys} WHERE (key, row) IN (SELECT ${PAIRS})`, keysOf(entries));
  }

  /** Does a little of the merging that FTS5 would otherwise do in long bursts. False when none was left. */
  merge(): boolean {
    if (!this.#mayMerge) return false;
    const changes = () => this.#database.json<number>('SELECT total_changes()');
    const before = changes();
    this.#command('merge', PAGES_PER_MERGE);
    this.#mayMerge = changes() - before > 1;
    return this.#mayMerge;
  }

  /** Sets `merge` the task of joining all segments into one. */
  startCompacting(): void {
    this.#mayMerge = true;
    this.#command('usermerge', SEGMENTS_PER_MERGE.built);
    this.#command('merge', -PAGES_PER_MERGE);
  }

  save(): void {
    this.#database.save(this.#words, this.vocabulary);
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
    const exact = [...pairs].flatMap(([title, artists]) => artists.map((artist) => pairKey(title, artist)));
    const ranges = [
      ...exact.map((key) => [key, `${key} `]),
      ...titles.map((key) => [key, `${key}\u{10ffff}`]),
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

  #command(name: string, value: number): void {
    this.#database.run(`INSERT INTO ${this.#words} (${this.#words}, rank) VALUES ('${name}', ${value})`);
  }
}
