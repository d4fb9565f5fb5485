import type { Candidates } from '../matching/find.ts';
import { type Interpretation, longestFirst, type Query, type Word } from '../matching/query.ts';
import { pairsIn } from '../matching/scores.ts';
import type { Searchable } from '../matching/terms.ts';
import { correctionsAmong, mayHaveTypo, nearestAmong, startsLike } from '../matching/typos.ts';
import { allOf, anyOf, type Matches } from './postings.ts';
import { type PackedWords, WordIndex } from './word-index.ts';

const MIN_ROWS = 50;
const NEAR_WORDS = 4;
const SPELLINGS_PER_NEAR_WORD = 5;
const NEAR_ROWS = { together: 15, alone: 5 };

/** The entries of an index, under an overlay of those that were edited since it was built. */
export class Entries<T> {
  readonly #index: WordIndex;
  readonly #entryAt: (row: number) => Searchable<T>;
  readonly #edited = new Map<string, Searchable<T>>();

  constructor(packed: PackedWords, entryAt: (row: number) => Searchable<T>) {
    this.#index = new WordIndex(packed);
    this.#entryAt = entryAt;
  }

  /** `row` is where the index has the thing with this key, if it does. No entry means that the thing is gone. */
  edit(key: string, row: number | undefined, entry: Searchable<T> | null): void {
    if (row !== undefined) this.#index.hidden.add(row);
    if (entry) this.#edited.set(key, entry);
    else this.#edited.delete(key);
  }

  /** All of the overlay and a bounded number of rows, so that a search costs the same however many match. */
  candidates(query: Query, limit: number): Candidates<T> {
    const lookup = new Lookup(this.#index, Math.max(limit + 1, MIN_ROWS));
    const edited = [...this.#edited.values()];
    const load = (rows: number[], others = edited) => Array.from(new Set(rows), this.#entryAt).concat(others);
    // The overlay must suggest no more than the index would.
    const isAlike = ({ words }: Searchable<T>) =>
      query.essential.some(
        ({ text, unspaced }) => unspaced || words.some((word) => word === text || startsLike(word, text)),
      );
    return {
      matching: (interpretation) =>
        load([
          ...(interpretation === query.interpretations[0] ? lookup.keyed(query) : []),
          ...lookup.matching(interpretation),
        ]),
      misspelt: () => load(lookup.misspelt(query.essential)),
      near: () => load(lookup.near(query.essential), edited.filter(isAlike)),
    };
  }
}

class Lookup {
  readonly #index: WordIndex;
  readonly #limit: number;
  /** A query's interpretations share most of their words. */
  readonly #starting = new Map<Word, Matches>();

  constructor(index: WordIndex, limit: number) {
    this.#index = index;
    this.#limit = limit;
  }

  keyed(query: Query): number[] {
    return this.#index.keyed(query, this.#limit);
  }

  matching(words: Interpretation): number[] {
    if (words.some((word) => word.guessed && !this.#index.startsWord(word.text))) return [];
    return this.#bestRows((form) => words.map((word) => this.#matchesOf(word, form)));
  }

  misspelt(words: Interpretation): number[] {
    const unknown = words.filter((word) => this.#rows([this.#matchesOf(word, 'start')], 1).length === 0);
    if (!unknown.every(mayHaveTypo)) return [];
    if (unknown.length > 0) return this.#corrected(words, unknown);
    // The typo made another real word, and it may be any of them.
    return words.filter(mayHaveTypo).flatMap((word) => this.#corrected(words, [word]));
  }

  /** Rows with something like all of the longest words, like all but one of them, or like any one. */
  near(words: Interpretation): number[] {
    const alike = longestFirst(words)
      .slice(0, NEAR_WORDS)
      .map((word) => this.#spellingsNear(word))
      .filter((spellings) => spellings.length > 0);
    const each = alike.map(anyOf);
    if (each.length === 0) return [];
    const allButOne = each.length > 2 ? each.map((_, at) => each.toSpliced(at, 1)) : [];
    const together = [each, ...allButOne].flatMap((some) => this.#rows(some, NEAR_ROWS.together));
    return [...together, ...alike.flat().flatMap((spelling) => this.#rows([spelling], NEAR_ROWS.alone))];
  }

  #corrected(words: Interpretation, suspects: Word[]): number[] {
    const others = longestFirst(words.filter((word) => !suspects.includes(word))).map((word) =>
      this.#matchesOf(word, 'start'),
    );
    // If the longest words leave few rows, the shorter ones may have typos too.
    for (let count = 1; count <= others.length; count++) {
      const rows = this.#rows(others.slice(0, count));
      if (rows.length < this.#limit) return rows;
    }
    const meant = suspects.map(({ text, unspaced }) =>
      unspaced ? this.#eitherEndOf(text) : correctionsAmong(this.#index.wordsStartingLike(text), text),
    );
    return this.#bestRows((form) => [
      ...others,
      ...meant.map((each) => (Array.isArray(each) ? this.#index.having(each, form) : each)),
    ]);
  }

  /** One typo leaves one end of a word whole, even a swap in the middle. */
  #eitherEndOf(unspaced: string): Matches {
    const letters = [...unspaced];
    const middle = letters.length >> 1;
    const ends = [letters.slice(0, middle), letters.slice(middle + 1)].filter((end) => end.length > 0);
    return anyOf(ends.map((end) => this.#index.containing(end.join(''))));
  }

  #spellingsNear({ text, unspaced }: Word): Matches[] {
    if (unspaced)
      return pairsIn(text)
        .slice(0, SPELLINGS_PER_NEAR_WORD)
        .map((pair) => this.#index.containing(pair));
    const asTyped = this.#index.having([text], 'whole');
    if (text.length < 3 || this.#rows([asTyped], 1).length > 0) return [asTyped];
    return nearestAmong(this.#index.wordsStartingLike(text), text)
      .slice(0, SPELLINGS_PER_NEAR_WORD)
      .map((word) => this.#index.having([word], 'whole'));
  }

  #matchesOf(word: Word, form: 'start' | 'whole'): Matches {
    const { text, parts, unspaced } = word;
    const known = form === 'start' && this.#starting.get(word);
    if (known) return known;
    const byParts = parts.map((part) => this.#index.having([part.text], part.whole ? 'whole' : form));
    const inOne = unspaced ? this.#index.containing(text) : this.#index.having([text], form);
    const matches = parts.length > 0 ? anyOf([inOne, allOf(byParts)]) : inOne;
    if (form === 'start') this.#starting.set(word, matches);
    return matches;
  }

  /** When not all fit, it makes sure of those with whole words. */
  #bestRows(conditions: (form: 'start' | 'whole') => Matches[]): number[] {
    const rows = this.#rows(conditions('start'));
    return rows.length < this.#limit ? rows : [...rows, ...this.#rows(conditions('whole'))];
  }

  #rows(conditions: Matches[], limit = this.#limit): number[] {
    return this.#index.shortest(allOf(conditions), limit);
  }
}
