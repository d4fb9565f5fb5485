import type { Candidates } from '../matching/find.ts';
import { type Interpretation, longestFirst, type Query, type Word } from '../matching/query.ts';
import { pairsIn } from '../matching/scores.ts';
import type { Searchable } from '../matching/terms.ts';
import { inTieOrder } from '../matching/ties.ts';
import { mayHaveTypo } from '../matching/typos.ts';
import {
  allOf,
  anyOf,
  containing,
  eitherEndOf,
  expressionOf,
  roughly,
  starting,
  wholly,
} from './expressions.ts';
import type { WordIndex } from './word-index.ts';

const MIN_ROWS = 50;
const NEAR_WORDS = 4;
const SPELLINGS_PER_NEAR_WORD = 5;
const NEAR_ROWS = { together: 15, alone: 5 };

/** Draws a bounded number of rows from an index, so that a search costs the same however many match. */
export function candidatesOf<T>(
  index: WordIndex,
  query: Query,
  limit: number,
  entriesOf: (rows: number[]) => (readonly [row: number, Searchable<T>])[],
): Candidates<T> {
  const lookup = new Lookup(index, Math.max(limit + 1, MIN_ROWS));
  const loaded = new Map<number, Searchable<T>>();
  const load = (rows: number[]) => {
    const distinct = [...new Set(rows)];
    const missing = distinct.filter((row) => !loaded.has(row));
    if (missing.length > 0) for (const [row, entry] of entriesOf(missing)) loaded.set(row, entry);
    return inTieOrder(distinct.flatMap((row) => loaded.get(row) ?? []));
  };
  return {
    matching: (interpretation) =>
      load([
        ...(interpretation === query.interpretations[0] ? lookup.keyed(query) : []),
        ...lookup.matching(interpretation),
      ]),
    misspelt: () => load(lookup.misspelt(query.essential)),
    near: () => load(lookup.near(query.essential)),
  };
}

class Lookup {
  readonly #index: WordIndex;
  readonly #limit: number;
  readonly #answers = new Map<string, number[]>();

  constructor(index: WordIndex, limit: number) {
    this.#index = index;
    this.#limit = limit;
  }

  keyed(query: Query): number[] {
    return this.#index.keyed(query, this.#limit);
  }

  matching(words: Interpretation): number[] {
    if (words.some((word) => word.guessed && !this.#index.vocabulary.mayStart(word.text))) return [];
    const rows = this.#narrowed(words);
    if (rows.length < this.#limit) return rows;
    // Not all fit, so make sure of those with whole words.
    return [...rows, ...this.#rows(words.map((word) => expressionOf(word, wholly)))];
  }

  misspelt(words: Interpretation): number[] {
    const unknown = words.filter((word) => !this.#isKnown(word));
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
    const others = words.filter((word) => !suspects.includes(word));
    const withOthers = others.length > 0 ? this.#narrowed(others) : null;
    if (withOthers && withOthers.length < this.#limit) return withOthers;
    const expressions = others.map((word) => expressionOf(word));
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
    const isSpelledRight = text.length < 3 || this.#rows([wholly(text)], 1).length > 0;
    return (isSpelledRight ? [text] : this.#index.vocabulary.nearest(text, SPELLINGS_PER_NEAR_WORD)).map(
      wholly,
    );
  }

  #isKnown(word: Word): boolean {
    if (!word.unspaced && this.#index.vocabulary.mayStart(word.text)) return true;
    return this.#rows([expressionOf(word)], 1).length > 0;
  }

  /** Asks quick, rough questions about the longest words first, and stops as soon as few rows remain. */
  #narrowed(words: Word[]): number[] {
    const rough = longestFirst(words).map((word) => expressionOf(word, roughly));
    for (let count = 1; count < words.length * 2; count *= 2) {
      const rows = this.#rows(rough.slice(0, count));
      if (rows.length < this.#limit) return rows;
    }
    return this.#rows(longestFirst(words).map((word) => expressionOf(word)));
  }

  #rows(expressions: string[], limit = this.#limit): number[] {
    const expression = allOf([...new Set(expressions)]);
    const rows = this.#answers.get(limit + expression) ?? this.#index.matching(expression, limit);
    this.#answers.set(limit + expression, rows);
    return rows;
  }
}
