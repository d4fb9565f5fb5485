import pLimit from 'p-limit';
import type { Track } from '../music/track.ts';
import type { TrackIndex } from './track-index.ts';

const TRACKS_OF_SMALL_CATALOG = 20_000;

/** Shares one process fairly among the builds of all servers. */
export class IndexBuilder {
  /** Builds queue for each page, so they take turns and a small one ends early. */
  readonly #pageTurn = pLimit(2);
  /** Only a few large indexes grow at once, since none can be evicted until it is built. */
  readonly #largeBuildTurn = pLimit(2);

  /** Stops reading when the index is closed. */
  async fill(index: TrackIndex, scan: AsyncIterable<Track[]>): Promise<void> {
    const pages = scan[Symbol.asyncIterator]();
    let tracks = 0;
    let ended = false;
    const addPage = async () => {
      const page = index.isOpen ? await pages.next() : null;
      if (!page || page.done) {
        ended = true;
        return;
      }
      await index.put(page.value);
      tracks += page.value.length;
    };
    const fillUpTo = async (max: number) => {
      while (!ended && tracks <= max) await this.#pageTurn(addPage);
    };
    try {
      await fillUpTo(TRACKS_OF_SMALL_CATALOG);
      if (!ended) await this.#largeBuildTurn(fillUpTo, Infinity);
      await index.compact();
    } finally {
      await pages.return?.();
    }
  }
}
