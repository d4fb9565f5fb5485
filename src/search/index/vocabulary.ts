import { lengthMeant, likeness } from '../matching/typos.ts';

const PREFIX_LENGTH = 3;
const BYTES_PER_PREFIX = 120;
const BYTES_PER_LETTER = 2;

export interface SavedVocabulary {
  bytes: number;
  byPrefix: [start: string, words: string][];
}

/**
 * The distinct words of an index, for correcting typos. A word stays when its last name goes, which is
 * harmless: a correction is only ever looked up.
 */
export class Vocabulary {
  bytes: number;
  /** Words by their first letters, as " one two ": a string takes a fraction of the memory of a set. */
  readonly #byPrefix: Map<string, string>;

  constructor(saved: SavedVocabulary | null) {
    this.bytes = saved?.bytes ?? 0;
    this.#byPrefix = new Map(saved?.byPrefix);
  }

  toJSON(): SavedVocabulary {
    return { bytes: this.bytes, byPrefix: [...this.#byPrefix] };
  }

  add(word: string): void {
    const start = word.slice(0, PREFIX_LENGTH);
    const words = this.#byPrefix.get(start);
    if (words?.includes(` ${word} `)) return;
    this.#byPrefix.set(start, [words ?? ' ', word, ' '].join(''));
    this.bytes += (word.length + 1) * BYTES_PER_LETTER + (words ? 0 : BYTES_PER_PREFIX);
  }

  /** Whether a word may start with the text. One shorter than a prefix cannot be ruled out. */
  mayStart(text: string): boolean {
    return (
      text.length < PREFIX_LENGTH ||
      Boolean(this.#byPrefix.get(text.slice(0, PREFIX_LENGTH))?.includes(` ${text}`))
    );
  }

  /** The starts of words that are one typo away from `typed`, none of them the start of another. */
  corrections(typed: string): string[] {
    const starts = new Set<string>();
    for (const word of this.#startingAlike(typed)) {
      const length = lengthMeant(typed, word);
      if (length > 0) starts.add(word.slice(0, length));
    }
    return [...starts].filter((start) => !starts.has(start.slice(0, -1)) && !starts.has(start.slice(0, -2)));
  }

  nearest(typed: string, count: number): string[] {
    const alike: [string, number][] = [];
    for (const word of this.#startingAlike(typed)) {
      const score = likeness(typed, word);
      if (score > 0) alike.push([word, score]);
    }
    return alike
      .sort((a, b) => b[1] - a[1])
      .slice(0, count)
      .map(([word]) => word);
  }

  #startingAlike(typed: string): string[] {
    const groups: string[] = [];
    this.#byPrefix.forEach((words, start) => {
      if (start.length === PREFIX_LENGTH && lengthMeant(start, typed) > 0) groups.push(words.slice(1));
    });
    return groups.join('').split(' ').slice(0, -1);
  }
}
