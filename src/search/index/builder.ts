import pLimit from 'p-limit';
import type { FilledCatalog } from '../../music/catalog.ts';
import type { CatalogId } from '../../music/ids.ts';
import type { Track } from '../../music/tracks/track.ts';
import { StorageUnavailable } from '../../support/errors.ts';
import type { Log } from '../../support/log.ts';
import { buildInThread } from './build-in-thread.ts';
import type { IndexFolder } from './index-folder.ts';
import { InterimList } from './interim-list.ts';
import { TrackIndex } from './track-index.ts';

export type IndexedCatalog = Pick<FilledCatalog, 'catalogId' | 'version' | 'tracks'>;
type Pages = AsyncIterable<Track[]>;
type Scan = (catalogId: CatalogId) => Pages;

/** Up to here, a build takes little longer than starting a thread, and is not worth saving. */
const TRACKS_OF_SMALL_CATALOG = 2000;
/** Up to here, all tracks can be read in about a second, and held while the index is built. */
const TRACKS_OF_MEDIUM_CATALOG = 75_000;

export const isSmall = ({ tracks }: IndexedCatalog): boolean => tracks <= TRACKS_OF_SMALL_CATALOG;

/** Builds indexes, a few of each size at once, so that none waits for a much larger one. */
export class IndexBuilder {
  readonly #turns = { small: pLimit(2), medium: pLimit(2), large: pLimit(2) };
  readonly #scan: Scan;
  readonly #folder: IndexFolder;
  readonly #log: Log;
  readonly #signal: AbortSignal;

  constructor(scan: Scan, options: { folder: IndexFolder; log: Log; signal: AbortSignal }) {
    this.#scan = scan;
    this.#folder = options.folder;
    this.#log = options.log;
    this.#signal = options.signal;
  }

  /** Calls `onListed` if the tracks can be searched some time before their index is ready. */
  build(catalog: IndexedCatalog, onListed: (list: InterimList) => void): Promise<TrackIndex> {
    const isLarge = catalog.tracks > TRACKS_OF_MEDIUM_CATALOG;
    const scan = () => {
      const pages = this.#scan(catalog.catalogId);
      return isLarge ? pages : listedFirst(pages, onListed);
    };
    if (isSmall(catalog)) return this.#turns.small(() => this.#inMemory(catalog, scan()));
    return this.#turns[isLarge ? 'large' : 'medium'](
      async () => (await this.#onDisk(catalog, scan())) ?? this.#inMemory(catalog, scan()),
    );
  }

  /** Null if the folder is of no use. */
  async #onDisk({ catalogId, version }: IndexedCatalog, scan: Pages): Promise<TrackIndex | null> {
    this.#signal.throwIfAborted();
    try {
      await this.#folder.save(catalogId, (path) =>
        buildInThread({ path, catalogId, version }, scan, this.#signal),
      );
      return await this.#folder.load(catalogId);
    } catch (err) {
      if (err instanceof StorageUnavailable || this.#signal.aborted) throw err;
      this.#log.warn({ err, catalogId }, 'Could not save a search index, so it is built in memory');
      return null;
    }
  }

  async #inMemory({ version }: IndexedCatalog, scan: Pages): Promise<TrackIndex> {
    this.#signal.throwIfAborted();
    const index = new TrackIndex();
    index.version = version;
    try {
      for await (const page of scan) {
        this.#signal.throwIfAborted();
        await index.put(page);
      }
      await index.compact();
      return index;
    } catch (error) {
      index.close();
      throw error;
    }
  }
}

async function* listedFirst(scan: Pages, onListed: (list: InterimList) => void): Pages {
  const list = new InterimList();
  const pages: Track[][] = [];
  for await (const page of scan) {
    list.add(page);
    pages.push(page);
  }
  onListed(list);
  yield* pages;
}
