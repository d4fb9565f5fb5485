import { LRUCache } from 'lru-cache';
import type { EntryId, PlaylistId } from '../../music/ids.ts';
import { byPosition } from '../../music/playlists/order.ts';
import type { Entry, PlaylistKey } from '../../music/playlists/playlist.ts';
import { KeyedMutex } from '../../support/keyed-mutex.ts';
import { type PlaylistStamps, STAMP_SECONDS } from './stamps.ts';

/** A shorter playlist is read about as quickly as its stamps are. */
const MIN_CACHED_ENTRIES = 200;
/** About 100 MB, with what searching and comparing keep of each. */
const MAX_CACHED_ENTRIES = 60_000;
const MAX_ENTRIES_REREAD = 100;
/** Well within a stamp's life. It also bounds how long a write stays unseen if a crash kept it from being stamped. */
const FRESH_FOR_MS = (STAMP_SECONDS * 1000) / 6;

interface Reader {
  all(playlist: PlaylistKey): Promise<Entry[]>;
  byIds(playlist: PlaylistKey, ids: EntryId[]): Promise<Entry[]>;
}

interface Copy {
  entries: Entry[];
  /** Other processes' stamps, from before the entries were read. */
  stamps: string;
  /** What this process has written since. */
  touched: Set<EntryId>;
}

/** Keeps long playlists in memory, and as true as a read from Cassandra: each use checks for changes first. */
export class EntryCache {
  readonly #reader: Reader;
  readonly #stamps: PlaylistStamps;
  readonly #copies = new LRUCache<PlaylistId, Copy>({
    maxSize: MAX_CACHED_ENTRIES,
    sizeCalculation: ({ entries }) => Math.max(1, entries.length),
    ttl: FRESH_FOR_MS,
    ttlAutopurge: true,
  });
  /** Notes the writes that cross a read of the whole playlist. */
  readonly #loading = new Map<PlaylistId, Set<EntryId>>();
  /** So fifty members who open one long playlist cause one read of it. */
  readonly #mutex = new KeyedMutex();

  constructor(reader: Reader, stamps: PlaylistStamps) {
    this.#reader = reader;
    this.#stamps = stamps;
  }

  /** The list must not be altered. It is the same object for as long as the playlist is unchanged. */
  entriesOf(playlist: PlaylistKey): Promise<readonly Entry[]> {
    return this.#mutex.runExclusive(playlist.id, async () => {
      const copy = this.#copies.get(playlist.id);
      const stamps = copy ? await this.#stamps.ofOthers(playlist.id) : '';
      const isUsable = copy?.stamps === stamps && copy.touched.size <= MAX_ENTRIES_REREAD;
      return isUsable ? this.#catchUp(playlist, copy) : this.#load(playlist, stamps);
    });
  }

  /** Runs a write of these entries. One that fails may still have applied. */
  async writing(id: PlaylistId, entryIds: EntryId[], write: () => Promise<void>): Promise<void> {
    try {
      await write();
    } finally {
      for (const touched of [this.#copies.peek(id)?.touched, this.#loading.get(id)])
        for (const entryId of entryIds) touched?.add(entryId);
    }
    await this.#stamps.stamp(id);
  }

  /** A first read knows no stamps. If there are any, the next use will see a difference and read again. */
  async #load(playlist: PlaylistKey, stamps: string): Promise<Entry[]> {
    const touched = new Set<EntryId>();
    this.#copies.delete(playlist.id);
    this.#loading.set(playlist.id, touched);
    try {
      const entries = await this.#reader.all(playlist);
      if (entries.length >= MIN_CACHED_ENTRIES) this.#copies.set(playlist.id, { entries, stamps, touched });
      return entries;
    } finally {
      this.#loading.delete(playlist.id);
    }
  }

  async #catchUp(playlist: PlaylistKey, copy: Copy): Promise<Entry[]> {
    const ids = new Set(copy.touched);
    if (ids.size === 0) return copy.entries;
    copy.touched.clear();
    const reread = await this.#reader.byIds(playlist, [...ids]).catch((error: unknown) => {
      this.#copies.delete(playlist.id);
      throw error;
    });
    copy.entries = [...copy.entries.filter(({ id }) => !ids.has(id)), ...reread].sort(byPosition);
    return copy.entries;
  }
}
