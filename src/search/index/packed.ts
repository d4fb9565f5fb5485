// Lists that lie outside the JavaScript heap: they cost the collector nothing, and are saved as they are.
import { crc32 } from 'node:zlib';

export interface PackedTexts {
  utf8: Uint8Array;
  /** Where each text starts, and then where the last one ends. */
  starts: Uint32Array;
}

export class NumberList {
  length = 0;
  #numbers = new Uint32Array(1024);

  push(number: number): void {
    if (this.length === this.#numbers.length) {
      const full = this.#numbers;
      this.#numbers = new Uint32Array(2 * full.length);
      this.#numbers.set(full);
    }
    this.#numbers[this.length++] = number;
  }

  get numbers(): Uint32Array {
    return this.#numbers.subarray(0, this.length);
  }
}

const MAX_BYTES_PER_UNIT = 3;

export class TextList {
  readonly #starts = new NumberList();
  #utf8 = Buffer.alloc(1024);
  #used = 0;

  constructor(texts: Iterable<string> = []) {
    this.#starts.push(0);
    for (const text of texts) this.push(text);
  }

  push(text: string): void {
    const needed = this.#used + MAX_BYTES_PER_UNIT * text.length;
    if (needed > this.#utf8.length) {
      const full = this.#utf8;
      this.#utf8 = Buffer.alloc(2 * needed);
      full.copy(this.#utf8);
    }
    this.#used += this.#utf8.write(text, this.#used);
    this.#starts.push(this.#used);
  }

  /** The spare room is not cut off: a copy would take memory, and room that was never written takes none. */
  pack(): PackedTexts {
    return { utf8: new Uint8Array(this.#utf8.buffer, 0, this.#used), starts: this.#starts.numbers };
  }
}

/** Halves its way to the first of `length` places that is not before what is sought. */
export function firstNotBefore(length: number, isBefore: (at: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

type Range = [from: number, to: number];

export class Texts {
  readonly length: number;
  readonly #utf8: Buffer;
  readonly #starts: Uint32Array;

  constructor({ utf8, starts }: PackedTexts) {
    this.length = starts.length - 1;
    this.#utf8 = Buffer.from(utf8.buffer, utf8.byteOffset, utf8.length);
    this.#starts = starts;
  }

  at(at: number): string {
    return this.#utf8.toString('utf8', this.#starts[at], this.#starts[at + 1]);
  }

  /** Of sorted texts, those that start with this one, or those that equal it. */
  rangeOf(text: string, form: 'start' | 'whole'): Range {
    const placeOf = (bound: string) => firstNotBefore(this.length, (at) => this.at(at) < bound);
    return [placeOf(text), placeOf(text + (form === 'start' ? '\uffff' : '\0'))];
  }
}

/** The places of the numbers, from that of the smallest to that of the largest. */
export const orderOf = (numbers: Uint32Array): Uint32Array =>
  numbers.map((_, at) => at).sort((a, b) => (numbers[a] as number) - (numbers[b] as number));

export const inOrder = (numbers: Uint32Array, order: Uint32Array): Uint32Array =>
  order.map((at) => numbers[at] as number);

/** Finds rows by a key that is only ever sought whole. It holds checksums in order, and the row of each. */
export interface PackedHashes {
  hashes: Uint32Array;
  rows: Uint32Array;
}

/** Takes the checksum of each row's key, or 0 for a row without one. */
export function packHashes(byRow: Uint32Array): PackedHashes {
  const rows = orderOf(byRow).filter((row) => byRow[row] !== 0);
  return { rows, hashes: inOrder(byRow, rows) };
}

export const hashOf = (key: string | null): number => (key === null ? 0 : crc32(key) || 1);

/** Other keys may share the checksum, so the caller compares each row's own. */
export function rowsHashedAs({ hashes, rows }: PackedHashes, key: string): Uint32Array {
  const placeOf = (hash: number) => firstNotBefore(hashes.length, (at) => (hashes[at] as number) < hash);
  return rows.subarray(placeOf(hashOf(key)), placeOf(hashOf(key) + 1));
}

/** The typed arrays in an object, however deep. */
export const arraysIn = (value: unknown): (Uint8Array | Uint32Array)[] => {
  if (value instanceof Uint8Array || value instanceof Uint32Array) return [value];
  return typeof value === 'object' && value && !Array.isArray(value)
    ? Object.values(value).flatMap(arraysIn)
    : [];
};
