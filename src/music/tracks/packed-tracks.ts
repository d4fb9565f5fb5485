import { createHash } from 'node:crypto';
import type { Track } from './track.ts';
import { type FieldValue, TRACK_FIELDS, valuesOf } from './track-fields.ts';

const PAGE_BYTES = 1 << 21;
const EMPTY = -1;

const NAMES = TRACK_FIELDS.map(({ name }) => name);
/** Copying this is far quicker than adding the fields one by one. Its empty lists are shared, so they are frozen. */
const BLANK = Object.fromEntries([
  ['id', ''],
  ...TRACK_FIELDS.map(({ name, kind }) => [name, kind === 'list' ? Object.freeze([]) : null] as const),
]) as Record<string, FieldValue>;

/** Many tracks, packed outside the JavaScript heap: a third of the memory, and no work for the collector. */
export class PackedTracks {
  readonly #pages: Buffer[] = [];
  readonly #addresses: number[] = [];
  #used = PAGE_BYTES;

  /** Slots in use or emptied. */
  get slots(): number {
    return this.#addresses.length;
  }

  /** Returns the track's slot. */
  add(track: Track): number {
    return this.#addresses.push(this.#pack(track)) - 1;
  }

  set(slot: number, track: Track | null): void {
    this.#addresses[slot] = track ? this.#pack(track) : EMPTY;
  }

  get(slot: number): Track {
    const address = this.#addresses[slot] ?? EMPTY;
    const page = this.#pages[Math.floor(address / PAGE_BYTES)];
    if (!page) throw new RangeError(`Slot ${slot} holds no track.`);
    const start = (address % PAGE_BYTES) + 4;
    const packed = page.toString('utf8', start, start + page.readUInt32LE(start - 4));
    const values = JSON.parse(packed) as FieldValue[];
    const track: Record<string, FieldValue | undefined> = { ...BLANK };
    track.id = values.pop();
    for (let index = 0; index < values.length; index++) track[NAMES[index] as string] = values[index];
    return track as unknown as Track;
  }

  *usedSlots(from = 0, to = this.slots): Generator<number> {
    for (let slot = from; slot < Math.min(to, this.slots); slot++)
      if (this.#addresses[slot] !== EMPTY) yield slot;
  }

  *tracks(from?: number, to?: number): Generator<Track> {
    for (const slot of this.usedSlots(from, to)) yield this.get(slot);
  }

  /** The same for two of these only if they hold the same tracks in the same slots. */
  digest(): string {
    const hash = createHash('sha1').update(Float64Array.from(this.#addresses));
    for (const page of this.#pages) hash.update(page);
    return hash.digest('base64url');
  }

  #pack(track: Track): number {
    const values = valuesOf(track);
    values.push(track.id);
    const packed = JSON.stringify(values);
    const maxBytes = 4 + packed.length * 3;
    if (this.#used + maxBytes > PAGE_BYTES) {
      this.#pages.push(Buffer.alloc(Math.max(PAGE_BYTES, maxBytes)));
      this.#used = 0;
    }
    const page = this.#pages.at(-1) as Buffer;
    const address = (this.#pages.length - 1) * PAGE_BYTES + this.#used;
    const bytes = page.write(packed, this.#used + 4);
    page.writeUInt32LE(bytes, this.#used);
    this.#used += 4 + bytes;
    return address;
  }
}
