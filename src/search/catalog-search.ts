import type { Edit } from '../music/catalog.ts';
import type { CatalogId } from '../music/ids.ts';
import type { Track } from '../music/tracks/track.ts';
import type { Log } from '../support/log.ts';
import { withTimeout } from '../support/time.ts';
import { evictions } from './index/budget.ts';
import { IndexBuilder, type IndexedCatalog } from './index/builder.ts';
import type { IndexFolder } from './index/index-folder.ts';
import type { InterimList } from './index/interim-list.ts';
import type { TrackIndex } from './index/track-index.ts';

export type { TrackHit } from './index/track-row.ts';
export type { SearchResult } from './matching/find.ts';

export interface CatalogFeed {
  /** May overlap with a change, which `editsBetween` then repeats. */
  scan(catalogId: CatalogId): AsyncIterable<Track[]>;
  /** In order. Null when they are no longer known. */
  editsBetween(catalogId: CatalogId, after: number, upTo: number): Promise<Edit<Track>[] | null>;
}

export type CatalogIndex = Pick<TrackIndex, 'tracks' | 'artists' | 'albums' | 'genres'>;

interface CachedIndex {
  /** Null while it is loaded or built. */
  index: TrackIndex | null;
  interim: { version: number; list: InterimList } | null;
  /** The latest version that anyone has asked for. */
  wanted: IndexedCatalog;
  work: Promise<void> | null;
  usedAt: number;
  /** When its file was last marked as used. */
  markedAt: number;
}

/** How long after `open` an evicted index still answers: longer than a request takes. */
const GRACE_MS = 5000;
const SWEEP_MS = 1000;
const MARK_EVERY_MS = 60_000;

/** Keeps an index of each catalogue in use, in step with the feed and within a memory budget. */
export class CatalogSearch {
  readonly budget: number;
  readonly #feed: CatalogFeed;
  readonly #folder: IndexFolder;
  readonly #log: Log;
  /** Least recently used first. */
  readonly #cache = new Map<CatalogId, CachedIndex>();
  /** Indexes that a request may still hold, with the time to close each. */
  readonly #retired = new Map<TrackIndex, number>();
  readonly #counts = { loads: 0, builds: 0, catchUps: 0, evictions: 0, failures: 0 };
  readonly #closing = new AbortController();
  readonly #builder: IndexBuilder;
  readonly #sweeper = setInterval(() => this.#sweep(), SWEEP_MS).unref();

  constructor(feed: CatalogFeed, options: { memoryBytes: number; folder: IndexFolder; log: Log }) {
    this.budget = options.memoryBytes;
    this.#feed = feed;
    this.#folder = options.folder;
    this.#log = options.log;
    this.#builder = new IndexBuilder((id) => feed.scan(id), { ...options, signal: this.#closing.signal });
  }

  /** `retiredBytes` are freed within seconds. */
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

  /** The tracks at this version, if they have been read for a build that is under way. */
  interim({ catalogId, version }: IndexedCatalog): InterimList | null {
    const interim = this.#cache.get(catalogId)?.interim;
    return interim && interim.version >= version ? interim.list : null;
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
    const cached = [...this.#cache.values()];
    // Closing an index cuts its catching up short.
    for (const { index } of cached) index?.close();
    await Promise.allSettled(cached.map(({ work }) => work));
    for (const each of cached) this.#drop(each);
    for (const index of this.#retired.keys()) index.close();
    this.#retired.clear();
  }

  #use(catalog: IndexedCatalog): CachedIndex {
    if (this.#closing.signal.aborted) throw new Error('Search is closed');
    const { catalogId } = catalog;
    const cached: CachedIndex = this.#cache.get(catalogId) ?? {
      index: null,
      interim: null,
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
        this.#retire(cached);
        const { version } = cached.wanted;
        cached.index = await this.#builder.build(cached.wanted, (list) => {
          cached.interim = { version, list };
        });
        this.#counts.builds++;
      }
      // A long build must not end as the least recently used.
      this.#use(cached.wanted);
    } catch (err) {
      if (!cached.index) this.#drop(cached);
      this.#counts.failures++;
      if (!this.#closing.signal.aborted)
        this.#log.warn({ err, catalogId }, 'Could not update a search index');
      throw err;
    } finally {
      cached.work = null;
      cached.interim = null;
      this.#sweep();
    }
  }

  async #load({ catalogId, version }: IndexedCatalog): Promise<TrackIndex | null> {
    const index = await this.#folder.load(catalogId).catch((err: unknown) => {
      this.#log.warn({ err, catalogId }, 'Could not load a saved search index');
      return null;
    });
    // An index is ahead of a catalogue that was restored from a backup.
    if (!index || index.version > version) {
      index?.close();
      return null;
    }
    this.#counts.loads++;
    return index;
  }

  /** False when only a build can reach the version. */
  async #catchUp({ index, wanted: { catalogId, version } }: CachedIndex): Promise<boolean> {
    const edits = index && (await this.#feed.editsBetween(catalogId, index.version, version));
    if (!index || !edits) return false;
    try {
      await index.apply(edits);
    } catch (err) {
      this.#log.warn({ err, catalogId }, 'Could not edit a search index, so it is built anew');
      index.close();
      return false;
    }
    index.version = version;
    this.#counts.catchUps++;
    return true;
  }

  #retire(cached: CachedIndex): void {
    if (cached.index) this.#retired.set(cached.index, cached.usedAt + GRACE_MS);
    cached.index = null;
  }

  #drop(cached: CachedIndex): void {
    this.#cache.delete(cached.wanted.catalogId);
    this.#retire(cached);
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
      this.#drop(cached);
    }
    for (const [index, closeAt] of this.#retired) {
      if (closeAt > now) continue;
      index.close();
      this.#retired.delete(index);
    }
  }
}

const bytesOf = ({ index }: CachedIndex): number => index?.bytes ?? 0;

const hasReached = ({ index }: CachedIndex, { version }: IndexedCatalog): boolean =>
  index !== null && index.version >= version;
