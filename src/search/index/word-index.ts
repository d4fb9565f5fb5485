import type { Query } from '../matching/query.ts';
import { isUnspaced, type Searchable } from '../matching/terms.ts';
import { sizeOf } from '../matching/ties.ts';
import { startsLike, WORD_START } from '../matching/typos.ts';
import { hashOf, inOrder, NumberList, orderOf, Texts } from './packed.ts';
import {
  allOf,
  type Matches,
  mark,
  type PackedPostings,
  Postings,
  PostingsPacker,
  Vocabulary,
} from './postings.ts';

export interface PackedWords {
  /** The row of each entry. Entries are numbered shortest first, so that the first matches are the best. */
  rows: Uint32Array;
  /** What a typo can be corrected to. */
  words: PackedPostings;
  /** The first letters of those, each once. */
  wordStarts: string[];
  /** All else that a typed word may start. */
  extras: PackedPostings;
  /** Each entry's title as one term, and a checksum of its artist. */
  titles: PackedPostings;
  artists: Uint32Array;
}

/** Unspaced text is indexed as the run of this many characters that starts at each of its characters. */
const GRAM = 3;
const MAX_GRAMS_ASKED = 8;

function gramsOf(text: string): string[] {
  const letters = [...text];
  return letters.map((_, at) => letters.slice(at, at + GRAM).join(''));
}

export class WordPacker {
  readonly #words: PostingsPacker;
  readonly #extras: PostingsPacker;
  readonly #titles: PostingsPacker;
  readonly #artists = new NumberList();
  readonly #rows = new NumberList();
  readonly #sizes = new NumberList();

  constructor(vocabulary = new Vocabulary()) {
    this.#words = new PostingsPacker(vocabulary);
    this.#extras = new PostingsPacker(vocabulary);
    this.#titles = new PostingsPacker(vocabulary);
  }

  /** Takes an entry whose item is the number of its row. */
  add(entry: Searchable<number>): void {
    this.#addTerms(entry.words, this.#words);
    this.#addTerms(entry.extras.split(' '), this.#extras);
    this.#titles.add(entry.titleKey);
    this.#titles.endEntry();
    this.#artists.push(hashOf(entry.artistKey));
    this.#rows.push(entry.item);
    this.#sizes.push(sizeOf(entry));
  }

  pack(): PackedWords {
    const bySize = orderOf(this.#sizes.numbers);
    const words = this.#words.pack(bySize);
    const terms = new Texts(words.terms);
    const starts = Array.from({ length: terms.length }, (_, at) => terms.at(at).slice(0, WORD_START));
    return {
      rows: inOrder(this.#rows.numbers, bySize),
      words,
      wordStarts: [...new Set(starts)],
      extras: this.#extras.pack(bySize),
      titles: this.#titles.pack(bySize),
      artists: inOrder(this.#artists.numbers, bySize),
    };
  }

  #addTerms(terms: string[], postings: PostingsPacker): void {
    for (const term of terms) {
      if (isUnspaced(term)) for (const gram of gramsOf(term)) this.#extras.add(gram);
      else if (term) postings.add(term);
    }
    postings.endEntry();
  }
}

/** Finds rows by the words and the keys of their names. It never changes, but can hide a row. */
export class WordIndex {
  readonly hidden = new Set<number>();
  readonly #packed: PackedWords;
  readonly #words: Postings;
  readonly #extras: Postings;
  readonly #titles: Postings;

  constructor(packed: PackedWords) {
    this.#packed = packed;
    this.#words = new Postings(packed.words);
    this.#extras = new Postings(packed.extras);
    this.#titles = new Postings(packed.titles);
  }

  /** Entries with a term that starts with one of the texts, or that equals one. */
  having(texts: string[], form: 'start' | 'whole'): Matches {
    const matches = new Uint32Array(Math.ceil(this.#packed.rows.length / 32));
    for (const text of texts) {
      mark(matches, this.#words.of(text, form));
      mark(matches, this.#extras.of(text, form));
    }
    return matches;
  }

  containing(unspaced: string): Matches {
    const grams = gramsOf(unspaced);
    if (grams.length < GRAM) return this.having([unspaced], 'start');
    const asked = grams.slice(0, Math.min(grams.length - GRAM + 1, MAX_GRAMS_ASKED));
    return allOf(asked.map((gram) => this.having([gram], 'whole')));
  }

  /** The rows of the matches with the shortest names. */
  shortest(matches: Matches, limit: number): number[] {
    const rows: number[] = [];
    for (let block = 0; block < matches.length && rows.length < limit; block++) {
      for (let bits = matches[block] as number; bits !== 0 && rows.length < limit; bits &= bits - 1) {
        const row = this.#packed.rows[32 * block + 31 - Math.clz32(bits & -bits)] as number;
        if (!this.hidden.has(row)) rows.push(row);
      }
    }
    return rows;
  }

  /** Rows that are exactly the query, and rows whose title starts with it. */
  keyed({ pairs, titles }: Query, limit: number): number[] {
    const { artists, rows } = this.#packed;
    const exact = [...pairs].flatMap(([title, names]) =>
      names.map(hashOf).map((hash) => this.#titles.of(title, 'whole').filter((at) => artists[at] === hash)),
    );
    return [...exact, ...titles.map((title) => this.#titles.of(title, 'start'))].flatMap((entries) =>
      Array.from(entries.subarray(0, limit + this.hidden.size), (at) => rows[at] as number)
        .filter((row) => !this.hidden.has(row))
        .slice(0, limit),
    );
  }

  startsWord(text: string): boolean {
    const [from, to] = this.#words.terms.rangeOf(text, 'start');
    return from < to;
  }

  wordsStartingLike(typed: string): string[] {
    const { terms } = this.#words;
    return this.#packed.wordStarts
      .filter((start) => startsLike(start, typed))
      .flatMap((start) => {
        const [from, to] = terms.rangeOf(start, 'start');
        return Array.from({ length: to - from }, (_, at) => terms.at(from + at));
      });
  }
}
