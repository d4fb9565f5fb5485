import { compareText } from '../../music/names.ts';
import { find, firstOf, type SearchResult } from '../matching/find.ts';
import { parseQuery } from '../matching/query.ts';
import { Entries } from './candidates.ts';
import { firstSeen, type NameKind, type Spellings } from './name-kinds.ts';
import { firstNotBefore, type PackedTexts, TextList, Texts } from './packed.ts';
import type { Row } from './track-row.ts';
import { type PackedWords, WordPacker } from './word-index.ts';

export interface PackedNameTable {
  /** Each thing's spellings as JSON, in order of key. */
  rows: PackedTexts;
  words: PackedWords;
}

export class NamePacker {
  readonly #kind: NameKind<unknown>;
  readonly #tracksBySpelling = new Map<string, number>();

  constructor(kind: NameKind<unknown>) {
    this.#kind = kind;
  }

  add(track: Row): void {
    for (const spelling of this.#kind.spellingsIn(track))
      this.#tracksBySpelling.set(spelling, (this.#tracksBySpelling.get(spelling) ?? 0) + 1);
  }

  pack(): PackedNameTable {
    const byKey = new Map<string, Spellings>();
    for (const spelling of this.#tracksBySpelling) {
      const key = this.#kind.keyOf(spelling[0]);
      const known = byKey.get(key);
      if (known) known.push(spelling);
      else byKey.set(key, [spelling]);
    }
    this.#tracksBySpelling.clear();
    const [rows, words] = [new TextList(), new WordPacker()];
    for (const [at, key] of [...byKey.keys()].sort().entries()) {
      const spellings = byKey.get(key) as Spellings;
      rows.push(JSON.stringify(spellings));
      words.add(this.#kind.entryOf(at, this.#kind.textOf(spellings)));
    }
    return { rows: rows.pack(), words: words.pack() };
  }
}

/** The artists, albums or genres of a catalogue. A name is listed for as long as a track has it. */
export class NameTable<T> {
  readonly #kind: NameKind<T>;
  readonly #rows: Texts;
  readonly #entries: Entries<string>;
  /** By key. A thing that is gone has no spellings. */
  readonly #edited = new Map<string, Spellings>();

  constructor(kind: NameKind<T>, packed: PackedNameTable) {
    this.#kind = kind;
    this.#rows = new Texts(packed.rows);
    this.#entries = new Entries(packed.words, (at) => this.#entryOf(this.#spellingsAt(at)));
  }

  /** Counts a track in or out. */
  count(track: Row, change: 1 | -1): void {
    for (const spelling of this.#kind.spellingsIn(track)) this.#count(spelling, change);
  }

  #count(spelling: string, change: 1 | -1): void {
    const key = this.#kind.keyOf(spelling);
    const at = this.#firstFrom(key);
    const row = at < this.#rows.length && this.#keyOf(this.#spellingsAt(at)) === key ? at : undefined;
    const counts = new Map(this.#edited.get(key) ?? (row === undefined ? [] : this.#spellingsAt(row)));
    counts.set(spelling, (counts.get(spelling) ?? 0) + change);
    const spellings = [...counts].filter(([, tracks]) => tracks > 0);
    this.#edited.set(key, spellings);
    this.#entries.edit(key, row, spellings.length > 0 ? this.#entryOf(spellings) : null);
  }

  search(text: string, limit: number): SearchResult<T> {
    const query = parseQuery(text);
    const found =
      query.interpretations.length === 0
        ? firstOf(this.#firstNames(limit + 1), limit)
        : find(query, this.#entries.candidates(query, limit), { limit, shortestFirst: true });
    const { hitOf } = this.#kind;
    return { ...found, hits: found.hits.map(hitOf), clear: found.clear === null ? null : hitOf(found.clear) };
  }

  /** The alphabet comes before the names that start with a digit or symbol. */
  #firstNames(count: number): string[] {
    const first = this.#firstFrom('a');
    const named = new Map(this.#edited);
    for (let step = 0, found = 0; step < this.#rows.length && found < count; step++) {
      const spellings = this.#spellingsAt((first + step) % this.#rows.length);
      const key = this.#keyOf(spellings);
      if (named.has(key)) continue;
      named.set(key, spellings);
      found++;
    }
    return [...named]
      .filter(([, spellings]) => spellings.length > 0)
      .sort(([a], [b]) => Number(a < 'a') - Number(b < 'a') || compareText(a, b))
      .slice(0, count)
      .map(([, spellings]) => this.#kind.textOf(spellings));
  }

  #entryOf(spellings: Spellings) {
    const text = this.#kind.textOf(spellings);
    return this.#kind.entryOf(text, text);
  }

  #firstFrom(key: string): number {
    return firstNotBefore(this.#rows.length, (at) => this.#keyOf(this.#spellingsAt(at)) < key);
  }

  #keyOf(spellings: Spellings): string {
    return this.#kind.keyOf(firstSeen(spellings));
  }

  #spellingsAt(at: number): Spellings {
    return JSON.parse(this.#rows.at(at));
  }
}
