import { compareText } from '../music/names.ts';
import { allOf, anyOf, containing, eitherEndOf, expressionOf, starting, wholly } from './expressions.ts';
import type { Candidates } from './find.ts';
import type { Query, Reading, Word } from './query.ts';
import { pairsIn } from './scores.ts';
import type { Entry } from './terms.ts';
import { mayHaveTypo } from './typos.ts';
import { sizeOf, type WordIndex } from './word-index.ts';

const LEAST_ROWS = 50;
const NEAR_WORDS = 4;
const SPELLINGS_PER_NEAR_WORD = 6;

/** Draws a bounded number of rows from an index, so that a search costs the same however many match. */
export function candidatesOf<T>(
  index: WordIndex,
  query: Query,
  limit: number,
  entriesOf: (rows: number[]) => Entry<T>[],
): Candidates<T> {
  const lookup = new Lookup(index, Math.max(limit + 1, LEAST_ROWS));
  const load = (rows: number[]) =>
    entriesOf([...new Set(rows)]).sort(
      (a, b) => sizeOf(a) - sizeOf(b) || compareText(a.titleKey, b.titleKey),
    );
  return {
    matching: (reading) =>
      load([...(reading === query.readings[0] ? lookup.keyed(query) : []), ...lookup.matching(reading)]),
    misspelt: () => load(lookup.misspelt(query.essential)),
    near: () => load(lookup.near(query.essential)),
  };
}

class Lookup {
  readonly #index: WordIndex;
  readonly #limit: number;
  readonly #known = new Map<Word, boolean>();

  constructor(index: WordIndex, limit: number) {
    this.#index = index;
    this.#limit = limit;
  }

  keyed(query: Query): number[] {
    return this.#index.keyed(query, this.#limit);
  }

  matching(words: Reading): number[] {
    const longestFirst = words.toSorted((a, b) => b.text.length - a.text.length);
    if (!longestFirst.every((word) => this.#isKnown(word))) return [];
    const rows = this.#rows(words.map((word) => expressionOf(word)));
    if (rows.length < this.#limit) return rows;
    // Not all fit, so make sure of those with whole words.
    return [...rows, ...this.#rows(words.map((word) => expressionOf(word, wholly)))];
  }

  misspelt(words: Reading): number[] {
    const unknown = words.filter((word) => !this.#isKnown(word));
    if (!unknown.every(mayHaveTypo)) return [];
    if (unknown.length > 0) return this.#corrected(words, unknown);
    // The typo made another real word, and it may be any of them.
    return words.filter(mayHaveTypo).flatMap((word) => this.#corrected(words, [word]));
  }

  /** Rows with something like all of the longest words, like all but one of them, or like any one. */
  near(words: Reading): number[] {
    const alike = words
      .toSorted((a, b) => b.text.length - a.text.length)
      .slice(0, NEAR_WORDS)
      .map((word) => this.#spellingsNear(word))
      .filter((spellings) => spellings.length > 0);
    const each = alike.map(anyOf);
    if (each.length === 0) return [];
    const allButOne = each.length > 2 ? each.map((_, at) => each.toSpliced(at, 1)) : [];
    const together = [each, ...allButOne].flatMap((some) => this.#rows(some, LEAST_ROWS / 2));
    return [...together, ...alike.flat().flatMap((spelling) => this.#rows([spelling], 5))];
  }

  #corrected(words: Reading, suspects: Word[]): number[] {
    const expressions = words.filter((word) => !suspects.includes(word)).map((word) => expressionOf(word));
    if (expressions.length > 0) {
      const rows = this.#rows(expressions);
      if (rows.length < this.#limit) return rows;
    }
    const whole = [...expressions];
    for (const { text, unspaced } of suspects) {
      const starts = unspaced ? [] : this.#index.vocabulary.corrections(text);
      if (!unspaced && starts.length === 0) return [];
      expressions.push(unspaced ? eitherEndOf(text) : anyOf(starts.map(starting)));
      whole.push(unspaced ? eitherEndOf(text) : anyOf(starts.map(wholly)));
    }
    const rows = this.#rows(expressions);
    return rows.length < this.#limit ? rows : [...rows, ...this.#rows(whole)];
  }

  #spellingsNear({ text, unspaced }: Word): string[] {
    if (unspaced) return pairsIn(text).slice(0, SPELLINGS_PER_NEAR_WORD).map(containing);
    return (text.length < 3 ? [text] : this.#index.vocabulary.nearest(text, SPELLINGS_PER_NEAR_WORD)).map(
      wholly,
    );
  }

  #isKnown(word: Word): boolean {
    const known =
      this.#known.get(word) ??
      [wholly, starting].some((form) => this.#rows([expressionOf(word, form)], 1).length > 0);
    this.#known.set(word, known);
    return known;
  }

  #rows(expressions: string[], limit = this.#limit): number[] {
    return this.#index.matching(allOf([...new Set(expressions)]), limit);
  }
}
