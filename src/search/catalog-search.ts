import pLimit from 'p-limit';
import type { Edit, FilledCatalog } from '../music/catalog.ts';
import type { CatalogId } from '../music/ids.ts';
import type { Track } from '../music/tracks/track.ts';
import type { Log } from '../support/log.ts';
import { withTimeout } from '../support/time.ts';
import { evictions } from './index/budget.ts';
import { buildIndex } from './index/builder.ts';
import type { IndexFolder } from './index/index-folder.ts';
import { TrackIndex } from './index/track-index.ts';

export type { TrackHit } from './index/track-row.ts';
export type { SearchResult } from './matching/find.ts';

export interface CatalogFeed {
  /** May overlap with a change, which `editsBetween` then repeats. */
  scan(catalogId: CatalogId): AsyncIterable<Track[]>;
  /** In order. Null when they are no longer known, or are more than `max`. */
  editsBetween(catalogId: CatalogId, after: number, upTo: number, max: number): Promise<Edit<Track>[] | null>;
}

export type CatalogIndex = Pick<TrackIndex, 'tracks' | 'artists' | 'albums' | 'genres'>;

type IndexedCatalog = Pick<FilledCatalog, 'catalogId' | 'version' | 'tracks'>;

/** Its index is made in a moment, so it is neither saved nor built before anyone asks. */
export const isSmall = ({ tracks }: IndexedCatalog): boolean => tracks <= 2000;

interface CachedIndex {
  /** Null while it is loaded or built. */
  index: TrackIndex | null;
  /** The latest version that anyone has asked for. */
  wanted: IndexedCatalog;
  work: Promise<void> | null;
  usedAt: number;
  /** When its file was last marked as used. */
  markedAt: number;
}

const SWEEP_MS = 10_000;
const MARK_EVERY_MS = 60_000;

/** Keeps an index of each catalogue in use, in step with the feed and within a memory budget. */
export class CatalogSearch {
  readonly budget: number;
  readonly #feed: CatalogFeed;
  readonly #folder: IndexFolder;
  readonly #log: Log;
  /** Least recently used first. */
  readonly #cache = new Map<CatalogId, CachedIndex>();
  readonly #counts = { loads: 0, builds: 0, catchUps: 0, evictions: 0, failures: 0 };
  readonly #closing = new AbortController();
  /** A build takes memory outside the budget. Small ones do not wait for the others. */
  readonly #turns = { small: pLimit(2), large: pLimit(2) };
  readonly #sweeper = setInterval(() => this.#sweep(), SWEEP_MS).unref();

  constructor(feed: CatalogFeed, options: { memoryBytes: number; folder: IndexFolder; log: Log }) {
    this.budget = options.memoryBytes;
    this.#feed = feed;
    this.#folder = options.folder;
    this.#log = options.log;
  }

  get stats() {
    const bytes = [...this.#cache.values()].reduce((sum, cached) => sum + bytesOf(cached), 0);
    return { ...this.#counts, catalogs: this.#cache.size, bytes };
  }

  /**
   * Null if the index has not reached the version within `waitMs`; the work goes on. Rejects if the feed
   * fails meanwhile, and the next call tries again.
   */
  async open(catalog: IndexedCatalog, waitMs: number): Promise<CatalogIndex | null> {
    const cached = this.#use(catalog);
    if (cached.usedAt - cached.markedAt > MARK_EVERY_MS) {
      cached.markedAt = cached.usedAt;
      void this.#folder.markUsed(catalog.catalogId);
    }
    if (!hasReached(cached, catalog)) await withTimeout(waitMs, this.#update(cached));
    cached.usedAt = performance.now();
    return hasReached(cached, catalog) ? cached.index : null;
  }

  /** Gets the index ready before anyone asks. A failure is only logged. */
  async prepare(catalog: IndexedCatalog): Promise<void> {
    if (this.#closing.signal.aborted) return;
    const cached = this.#use(catalog);
    if (!hasReached(cached, catalog)) await this.#update(cached).catch(() => {});
  }

  async close(): Promise<void> {
    this.#closing.abort();
    clearInterval(this.#sweeper);
    await Promise.allSettled(Array.from(this.#cache.values(), ({ work }) => work));
    this.#cache.clear();
  }

  #use(catalog: IndexedCatalog): CachedIndex {
    if (this.#closing.signal.aborted) throw new Error('Search is closed');
    const { catalogId } = catalog;
    const cached: CachedIndex = this.#cache.get(catalogId) ?? {
      index: null,
      wanted: catalog,
      work: null,
      usedAt: 0,
      markedAt: -Infinity,
    };
    if (catalog.version > cached.wanted.version) cached.wanted = catalog;
    cached.usedAt = performance.now();
    this.#cache.delete(catalogId);
    this.#cache.set(catalogId, cached);
    return cached;
  }

  #update(cached: CachedIndex): Promise<void> {
    cached.work ??= this.#reachWanted(cached);
    return cached.work;
  }

  async #reachWanted(cached: CachedIndex): Promise<void> {
    const { catalogId } = cached.wanted;
    try {
      cached.index ??= await this.#load(cached.wanted);
      while (!hasReached(cached, cached.wanted)) {
        if (await this.#catchUp(cached)) continue;
        cached.index = null;
        cached.index = await this.#build(cached.wanted);
        this.#counts.builds++;
      }
      // A long build must not end as the least recently used.
      this.#use(cached.wanted);
    } catch (err) {
      if (!cached.index) this.#cache.delete(catalogId);
      this.#counts.failures++;
      if (!this.#closing.signal.aborted)
        this.#log.warn({ err, catalogId }, 'Could not update a search index');
      throw err;
    } finally {
      cached.work = null;
      this.#sweep();
    }
  }

  async #load({ catalogId, version }: IndexedCatalog): Promise<TrackIndex | null> {
    const packed = await this.#folder.load(catalogId).catch((err: unknown) => {
      this.#log.warn({ err, catalogId }, 'Could not load a saved search index');
      return null;
    });
    // An index is ahead of a catalogue that was restored from a backup.
    if (!packed || packed.version > version) return null;
    this.#counts.loads++;
    return new TrackIndex(packed);
  }

  #build(catalog: IndexedCatalog): Promise<TrackIndex> {
    const { catalogId, version } = catalog;
    return this.#turns[isSmall(catalog) ? 'small' : 'large'](async () => {
      const packed = await buildIndex(this.#feed.scan(catalogId), version, this.#closing.signal);
      if (!isSmall(catalog))
        await this.#folder
          .save(catalogId, packed)
          .catch((err: unknown) => this.#log.warn({ err, catalogId }, 'Could not save a search index'));
      return new TrackIndex(packed);
    });
  }

  /** False when only a build can reach the version. */
  async #catchUp({ index, wanted: { catalogId, version } }: CachedIndex): Promise<boolean> {
    const edits = index && (await this.#feed.editsBetween(catalogId, index.version, version, index.room));
    if (!index || !edits) return false;
    await index.apply(edits);
    index.version = version;
    this.#counts.catchUps++;
    return true;
  }

  #sweep(): void {
    const now = performance.now();
    const usages = Array.from(this.#cache.values(), (cached) => ({
      cached,
      bytes: bytesOf(cached),
      busy: cached.work !== null,
      idleMs: now - cached.usedAt,
    }));
    for (const { cached } of evictions(usages, this.budget)) {
      this.#counts.evictions++;
      this.#cache.delete(cached.wanted.catalogId);
    }
  }
}

const bytesOf = ({ index }: CachedIndex): number => index?.bytes ?? 0;

const hasReached = ({ index }: CachedIndex, { version }: IndexedCatalog): boolean =>
  index !== null && index.version >= version;
