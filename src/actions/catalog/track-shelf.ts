import { createHash } from 'node:crypto';
import type { TrackId } from '../../music/ids.ts';
import type { Track } from '../../music/track.ts';

const PAGE_BYTES = 1 << 21;
const EMPTY = -1;

type Packed = [TrackId, string, string, string | null, string[], number | null, string | null];

/** Many tracks, packed outside the JavaScript heap: a third of the memory, and no work for the collector. */
export class TrackShelf {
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
    const [id, artist, title, album, genres, seconds, musicFile] = JSON.parse(packed) as Packed;
    return { id, artist, title, album, genres, seconds, musicFile };
  }

  *usedSlots(from = 0, to = this.slots): Generator<number> {
    for (let slot = from; slot < Math.min(to, this.slots); slot++)
      if (this.#addresses[slot] !== EMPTY) yield slot;
  }

  *tracks(from?: number, to?: number): Generator<Track> {
    for (const slot of this.usedSlots(from, to)) yield this.get(slot);
  }

  /** The same for two shelves only if they hold the same tracks in the same slots. */
  digest(): string {
    const hash = createHash('sha1').update(Float64Array.from(this.#addresses));
    for (const page of this.#pages) hash.update(page);
    return hash.digest('base64url');
  }

  #pack({ id, artist, title, album, genres, seconds, musicFile }: Track): number {
    const packed = JSON.stringify([id, artist, title, album, genres, seconds, musicFile] satisfies Packed);
    const mostBytes = 4 + packed.length * 3;
    if (this.#used + mostBytes > PAGE_BYTES) {
      this.#pages.push(Buffer.alloc(Math.max(PAGE_BYTES, mostBytes)));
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
