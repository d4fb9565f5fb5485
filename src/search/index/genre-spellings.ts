import { compareText, genreKey } from '../../music/names.ts';
import { joinNames } from './name-kinds.ts';

const MAX_SPELLINGS_SEARCHED = 8;
const BYTES_PER_SPELLING = 300;
/** Two for the spelling, and two for its key. */
const BYTES_PER_LETTER = 4;

type Counts = Map<string, number>;

export type SavedSpellings = [spelling: string, tracks: number][];

/** Counts the tracks that have each spelling of each genre. */
export class GenreSpellings {
  bytes = 0;
  readonly #byKey = new Map<string, Counts>();

  constructor(saved: SavedSpellings | null) {
    for (const [name, count] of saved ?? []) this.#count(genreKey(name), name, count);
  }

  toJSON(): SavedSpellings {
    return [...this.#byKey.values()].flatMap((counts) => [...counts]);
  }

  /** Takes a spelling once for each track that lost or gained it. Returns the texts of `GENRES` to replace. */
  change(lost: string[], gained: string[]): { removed: string[]; added: string[] } {
    const changes: Counts = new Map();
    for (const name of lost) changes.set(name, (changes.get(name) ?? 0) - 1);
    for (const name of gained) changes.set(name, (changes.get(name) ?? 0) + 1);
    const textsBefore = new Map<string, string>();
    for (const [name, change] of changes) {
      const key = genreKey(name);
      if (!textsBefore.has(key)) textsBefore.set(key, this.#textOf(key));
      this.#count(key, name, change);
    }
    const removed: string[] = [];
    const added: string[] = [];
    for (const [key, before] of textsBefore) {
      const after = this.#textOf(key);
      if (before && before !== after) removed.push(before);
      if (after && before !== after) added.push(after);
    }
    return { removed, added };
  }

  #count(key: string, name: string, change: number): void {
    const counts: Counts = this.#byKey.get(key) ?? new Map();
    const spellings = counts.size;
    const count = (counts.get(name) ?? 0) + change;
    if (count > 0) counts.set(name, count);
    else counts.delete(name);
    if (counts.size > 0) this.#byKey.set(key, counts);
    else this.#byKey.delete(key);
    this.bytes += (counts.size - spellings) * (BYTES_PER_SPELLING + name.length * BYTES_PER_LETTER);
  }

  #textOf(key: string): string {
    const ranked = [...(this.#byKey.get(key) ?? [])].sort((a, b) => b[1] - a[1] || compareText(a[0], b[0]));
    return joinNames(ranked.slice(0, MAX_SPELLINGS_SEARCHED).map(([name]) => name));
  }
}
