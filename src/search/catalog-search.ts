import type { CatalogId } from '../music/ids.ts';
import type { Track } from '../music/track.ts';
import type { Log } from '../support/log.ts';
import { evictions } from './budget.ts';
import { Builder } from './builder.ts';
import { type TrackEdit, TrackIndex } from './track-index.ts';

export type { Found } from './find.ts';
export type { TrackHit } from './track-table.ts';

export interface CatalogVersion {
  catalogId: CatalogId;
  version: number;
}

export interface CatalogFeed {
  /** May overlap with a change, which `editsBetween` then repeats. */
  scan(catalogId: CatalogId): AsyncIterable<Track[]>;
  /** In order. Null when they are no longer known. */
  editsBetween(catalogId: CatalogId, after: number, upTo: number): Promise<TrackEdit[] | null>;
}

export interface CatalogIndex extends Pick<TrackIndex, 'tracks' | 'artists' | 'genres'> {
  /** False while it is being built or is behind, and some seconds after it was evicted. */
  readonly complete: boolean;
}

interface Held {
  catalogId: CatalogId;
  index: TrackIndex;
  /** Fills beside `index`, which answers until it is full. */
  replacement: TrackIndex | null;
  /** Null until the first build ends. */
  version: number | null;
  wanted: number;
  work: Promise<void> | null;
  usedAt: number;
}

/** WebAssembly gives all indexes 2 GB together, and builds need room beyond the budget. */
const LARGEST_BUDGET = 1024 * 2 ** 20;
/** How long after `open` an evicted index still answers: longer than a request takes. */
const GRACE_MS = 5000;
const SWEEP_MS = 1000;

/** Keeps an index of each catalogue in use, in step with the feed and within a memory budget. */
export class CatalogSearch {
  readonly #feed: CatalogFeed;
  readonly #budget: number;
  readonly #log: Log;
  /** Least recently used first. */
  readonly #held = new Map<CatalogId, Held>();
  /** Indexes that a request may still hold, with the time to close each. */
  readonly #retired = new Map<TrackIndex, number>();
  readonly #counts = { scans: 0, builds: 0, catchUps: 0, evictions: 0, failures: 0 };
  readonly #builder = new Builder();
  readonly #sweeper = setInterval(() => this.#sweep(), SWEEP_MS).unref();
  #closed = false;

  constructor(feed: CatalogFeed, options: { memoryBytes: number; log: Log }) {
    this.#feed = feed;
    this.#budget = Math.min(options.memoryBytes, LARGEST_BUDGET);
    this.#log = options.log;
  }

  /** `scans` counts builds begun, `builds` those finished. `retiredBytes` are freed within seconds. */
  get stats() {
    const sum = (sizes: number[]) => sizes.reduce((total, bytes) => total + bytes, 0);
    return {
      ...this.#counts,
      catalogs: this.#held.size,
      bytes: sum(Array.from(this.#held.values(), bytesOf)),
      retiredBytes: sum(Array.from(this.#retired.keys(), (index) => index.bytes)),
    };
  }

  /**
   * Waits at most `waitMs` for the index to reach the version, then answers from what it has while the
   * work goes on. Rejects if the feed fails meanwhile; the next call tries again.
   */
  async open({ catalogId, version }: CatalogVersion, waitMs: number): Promise<CatalogIndex> {
    if (this.#closed) throw new Error('Search is closed');
    const held = this.#use(catalogId);
    const isCurrent = () => held.version !== null && held.version >= version;
    held.wanted = Math.max(held.wanted, version);
    if (!isCurrent()) await atMost(waitMs, held.work ?? this.#startUpdate(held));
    held.usedAt = performance.now();
    return {
      get complete() {
        return held.index.isOpen && isCurrent();
      },
      tracks: (query, options) => held.index.tracks(query, options),
      artists: (query, limit) => held.index.artists(query, limit),
      genres: (query, limit) => held.index.genres(query, limit),
    };
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearInterval(this.#sweeper);
    const held = [...this.#held.values()];
    for (const { index, replacement } of held) for (const open of [index, replacement]) open?.close();
    for (const index of this.#retired.keys()) index.close();
    this.#held.clear();
    this.#retired.clear();
    await Promise.allSettled(held.map(({ work }) => work));
  }

  #use(catalogId: CatalogId): Held {
    const held = this.#held.get(catalogId) ?? {
      catalogId,
      index: new TrackIndex(),
      replacement: null,
      version: null,
      wanted: 0,
      work: null,
      usedAt: 0,
    };
    held.usedAt = performance.now();
    this.#held.delete(catalogId);
    this.#held.set(catalogId, held);
    return held;
  }

  #startUpdate(held: Held): Promise<void> {
    held.work = this.#update(held);
    held.work.catch((err) => {
      this.#counts.failures++;
      this.#log.warn({ err, catalogId: held.catalogId }, 'Could not update a search index');
    });
    return held.work;
  }

  async #update(held: Held): Promise<void> {
    try {
      do {
        const { wanted } = held;
        if (!(await this.#catchUp(held, wanted)) && !this.#closed) await this.#build(held);
        held.version = wanted;
      } while (held.version < held.wanted && !this.#closed);
      // A long build must not end as the least recently used.
      if (!this.#closed) this.#use(held.catalogId);
    } finally {
      held.work = null;
      this.#sweep();
    }
  }

  /** False when only a build can reach the version. */
  async #catchUp(held: Held, version: number): Promise<boolean> {
    if (held.version === null) return false;
    const edits = await this.#feed.editsBetween(held.catalogId, held.version, version);
    if (!edits) return false;
    try {
      await held.index.apply(edits);
      this.#counts.catchUps++;
      return true;
    } catch (error) {
      this.#drop(held);
      throw error;
    }
  }

  async #build(held: Held): Promise<void> {
    if (held.version !== null) held.replacement = new TrackIndex();
    try {
      this.#counts.scans++;
      await this.#builder.fill(held.replacement ?? held.index, this.#feed.scan(held.catalogId));
      if (held.replacement) {
        held.index.close();
        held.index = held.replacement;
      }
      this.#counts.builds++;
    } catch (error) {
      if (held.replacement) held.replacement.close();
      else this.#drop(held);
      throw error;
    } finally {
      held.replacement = null;
    }
  }

  #drop(held: Held): void {
    this.#held.delete(held.catalogId);
    this.#retired.set(held.index, held.usedAt + GRACE_MS);
  }

  #sweep(): void {
    const now = performance.now();
    const holdings = Array.from(this.#held.values(), (held) => ({
      held,
      bytes: bytesOf(held),
      busy: held.work !== null,
      idleMs: now - held.usedAt,
    }));
    for (const { held } of evictions(holdings, this.#budget)) {
      this.#counts.evictions++;
      this.#drop(held);
    }
    for (const [index, closeAt] of this.#retired) {
      if (closeAt > now) continue;
      index.close();
      this.#retired.delete(index);
    }
  }
}

const bytesOf = ({ index, replacement }: Held): number => index.bytes + (replacement?.bytes ?? 0);

async function atMost(ms: number, work: Promise<void>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const timeUp = new Promise((resolve) => {
    timer = setTimeout(resolve, ms);
  });
  await Promise.race([work, timeUp]).finally(() => clearTimeout(timer));
}
