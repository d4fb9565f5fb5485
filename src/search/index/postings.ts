import { compareText } from '../../music/names.ts';
import { NumberList, type PackedTexts, TextList, Texts } from './packed.ts';

/** A set of entries, with a bit for each number. */
export type Matches = Uint32Array;

export interface PackedPostings {
  /** Sorted, so that all with one start are neighbours, and so are their entries. */
  terms: PackedTexts;
  /** Where each term's entries start, and then where the last one's end. */
  starts: Uint32Array;
  entries: Uint32Array;
}

/** Gives each term a number. Packers of the same words share one, since a repeated look-up is nearly free. */
export class Vocabulary {
  readonly terms: string[] = [];
  readonly #ids = new Map<string, number>();

  idOf(term: string): number {
    let id = this.#ids.get(term);
    if (id === undefined) {
      id = this.terms.push(term) - 1;
      this.#ids.set(term, id);
    }
    return id;
  }
}

/** Collects the terms of one entry after another. */
export class PostingsPacker {
  readonly #vocabulary: Vocabulary;
  readonly #ids = new NumberList();
  readonly #ends = new NumberList();

  constructor(vocabulary: Vocabulary) {
    this.#vocabulary = vocabulary;
  }

  add(term: string): void {
    this.#ids.push(this.#vocabulary.idOf(term));
  }

  endEntry(): void {
    this.#ends.push(this.#ids.length);
  }

  /** Numbers the entries anew, in the order given. */
  pack(order: Uint32Array): PackedPostings {
    const { terms } = this.#vocabulary;
    const [ids, ends] = [this.#ids.numbers, this.#ends.numbers];
    const counts = new Uint32Array(terms.length);
    for (const id of ids) (counts[id] as number)++;
    const sorted = [...terms.keys()]
      .filter((id) => counts[id] !== 0)
      .sort((a, b) => compareText(terms[a] as string, terms[b] as string));
    const starts = new Uint32Array(sorted.length + 1);
    const free = new Uint32Array(terms.length);
    sorted.forEach((id, at) => {
      free[id] = starts[at] as number;
      starts[at + 1] = (starts[at] as number) + (counts[id] as number);
    });
    const entries = new Uint32Array(ids.length);
    order.forEach((added, number) => {
      for (let at = ends[added - 1] ?? 0; at < (ends[added] as number); at++)
        entries[(free[ids[at] as number] as number)++] = number;
    });
    return { terms: new TextList(sorted.map((id) => terms[id] as string)).pack(), starts, entries };
  }
}

/** Which entries have each term. */
export class Postings {
  readonly terms: Texts;
  readonly #packed: PackedPostings;

  constructor(packed: PackedPostings) {
    this.terms = new Texts(packed.terms);
    this.#packed = packed;
  }

  /** The entries of each term that starts with the text, or of the one that equals it. */
  of(text: string, form: 'start' | 'whole'): Uint32Array {
    const { starts, entries } = this.#packed;
    const [from, to] = this.terms.rangeOf(text, form);
    return entries.subarray(starts[from], starts[to]);
  }
}

export function mark(matches: Matches, entries: Uint32Array): void {
  for (let at = 0; at < entries.length; at++) {
    const entry = entries[at] as number;
    (matches[entry >>> 5] as number) |= 1 << entry;
  }
}

/** Takes at least one set. */
export function allOf([first, ...others]: Matches[]): Matches {
  const all = (first as Matches).slice();
  for (const other of others)
    for (let at = 0; at < all.length; at++) (all[at] as number) &= other[at] as number;
  return all;
}

/** Takes at least one set. */
export function anyOf([first, ...others]: Matches[]): Matches {
  const any = (first as Matches).slice();
  for (const other of others)
    for (let at = 0; at < any.length; at++) (any[at] as number) |= other[at] as number;
  return any;
}
