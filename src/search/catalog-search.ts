import type { Edit } from '../music/catalog.ts';
import type { CatalogId } from '../music/ids.ts';
import type { Track } from '../music/track.ts';
import type { Log } from '../support/log.ts';
import { withTimeout } from '../support/time.ts';
import { evictions } from './budget.ts';
import { IndexBuilder } from './builder.ts';
import { TrackIndex } from './track-index.ts';

export type { SearchResult } from './find.ts';
export type { TrackHit } from './track-row.ts';

export interface CatalogVersion {
  catalogId: CatalogId;
  version: number;
}

export interface CatalogFeed {
  /** May overlap with a change, which `editsBetween` then repeats. */
  scan(catalogId: CatalogId): AsyncIterable<Track[]>;
  /** In order. Null when they are no longer known. */
  editsBetween(catalogId: CatalogId, after: number, upTo: number): Promise<Edit<Track>[] | null>;
}

export interface CatalogIndex extends Pick<TrackIndex, 'tracks' | 'artists' | 'albums' | 'genres'> {
  /** False while it is being built or is behind, and some seconds after it was evicted. */
  readonly complete: boolean;
}

interface CachedIndex {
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
const MAX_BUDGET = 1024 * 2 ** 20;
/** How long after `open` an evicted index still answers: longer than a request takes. */
const GRACE_MS = 5000;
const SWEEP_MS = 1000;

/** Keeps an index of each catalogue in use, in step with the feed and within a memory budget. */
export class CatalogSearch {
  readonly #feed: CatalogFeed;
  readonly #budget: number;
  readonly #log: Log;
  /** Least recently used first. */
  readonly #cache = new Map<CatalogId, CachedIndex>();
  /** Indexes that a request may still hold, with the time to close each. */
  readonly #retired = new Map<TrackIndex, number>();
  readonly #counts = { scans: 0, builds: 0, catchUps: 0, evictions: 0, failures: 0 };
  readonly #builder = new IndexBuilder();
  readonly #sweeper = setInterval(() => this.#sweep(), SWEEP_MS).unref();
  #closed = false;

  constructor(feed: CatalogFeed, options: { memoryBytes: number; log: Log }) {
    this.#feed = feed;
    this.#budget = Math.min(options.memoryBytes, MAX_BUDGET);
    this.#log = options.log;
  }

  /** `scans` counts builds begun, `builds` those finished. `retiredBytes` are freed within seconds. */
  get stats() {
    const sum = (sizes: number[]) => sizes.reduce((total, bytes) => total + bytes, 0);
    return {
      ...this.#counts,
      catalogs: this.#cache.size,
      bytes: sum(Array.from(this.#cache.values(), bytesOf)),
      retiredBytes: sum(Array.from(this.#retired.keys(), (index) => index.bytes)),
    };
  }

  /**
   * Waits at most `waitMs` for the index to reach the version, then answers from what it has while the
   * work goes on. Rejects if the feed fails meanwhile; the next call tries again.
   */
  async open({ catalogId, version }: CatalogVersion, waitMs: number): Promise<CatalogIndex> {
    if (this.#closed) throw new Error('Search is closed');
    const cached = this.#use(catalogId);
    const isCurrent = () => cached.version !== null && cached.version >= version;
    cached.wanted = Math.max(cached.wanted, version);
    if (!isCurrent()) await withTimeout(waitMs, cached.work ?? this.#startUpdate(cached));
    cached.usedAt = performance.now();
    return {
      get complete() {
        return cached.index.isOpen && isCurrent();
      },
      tracks: (query, options) => cached.index.tracks(query, options),
      artists: (query, limit) => cached.index.artists(query, limit),
      albums: (query, limit) => cached.index.albums(query, limit),
      genres: (query, limit) => cached.index.genres(query, limit),
    };
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearInterval(this.#sweeper);
    const cached = [...this.#cache.values()];
    for (const { index, replacement } of cached) for (const open of [index, replacement]) open?.close();
    for (const index of this.#retired.keys()) index.close();
    this.#cache.clear();
    this.#retired.clear();
    await Promise.allSettled(cached.map(({ work }) => work));
  }

  #use(catalogId: CatalogId): CachedIndex {
    const cached = this.#cache.get(catalogId) ?? {
      catalogId,
      index: new TrackIndex(),
      replacement: null,
      version: null,
      wanted: 0,
      work: null,
      usedAt: 0,
    };
    cached.usedAt = performance.now();
    this.#cache.delete(catalogId);
    this.#cache.set(catalogId, cached);
    return cached;
  }

  #startUpdate(cached: CachedIndex): Promise<void> {
    cached.work = this.#update(cached);
    cached.work.catch((err) => {
      this.#counts.failures++;
      this.#log.warn({ err, catalogId: cached.catalogId }, 'Could not update a search index');
    });
    return cached.work;
  }

  async #update(cached: CachedIndex): Promise<void> {
    try {
      do {
        const { wanted } = cached;
        if (!(await this.#catchUp(cached, wanted)) && !this.#closed) await this.#build(cached);
        cached.version = wanted;
      } while (cached.version < cached.wanted && !this.#closed);
      // A long build must not end as the least recently used.
      if (!this.#closed) this.#use(cached.catalogId);
    } finally {
      cached.work = null;
      this.#sweep();
    }
  }

  /** False when only a build can reach the version. */
  async #catchUp(cached: CachedIndex, version: number): Promise<boolean> {
    if (cached.version === null) return false;
    const edits = await this.#feed.editsBetween(cached.catalogId, cached.version, version);
    if (!edits) return false;
    try {
      await cached.index.apply(edits);
      this.#counts.catchUps++;
      return true;
    } catch (error) {
      this.#drop(cached);
      throw error;
    }
  }

  async #build(cached: CachedIndex): Promise<void> {
    if (cached.version !== null) cached.replacement = new TrackIndex();
    try {
      this.#counts.scans++;
      await this.#builder.fill(cached.replacement ?? cached.index, this.#feed.scan(cached.catalogId));
      if (cached.replacement) {
        cached.index.close();
        cached.index = cached.replacement;
      }
      this.#counts.builds++;
    } catch (error) {
      if (cached.replacement) cached.replacement.close();
      else this.#drop(cached);
      throw error;
    } finally {
      cached.replacement = null;
    }
  }

  #drop(cached: CachedIndex): void {
    this.#cache.delete(cached.catalogId);
    this.#retired.set(cached.index, cached.usedAt + GRACE_MS);
  }

  #sweep(): void {
    const now = performance.now();
    const usages = Array.from(this.#cache.values(), (cached) => ({
      cached,
      bytes: bytesOf(cached),
      busy: cached.work !== null,
      idleMs: now - cached.usedAt,
    }));
    for (const { cached } of evictions(usages, this.#budget)) {
      this.#counts.evictions++;
      this.#drop(cached);
    }
    for (const [index, closeAt] of this.#retired) {
      if (closeAt > now) continue;
      index.close();
      this.#retired.delete(index);
    }
  }
}

const bytesOf = ({ index, replacement }: CachedIndex): number => index.bytes + (replacement?.bytes ?? 0);
