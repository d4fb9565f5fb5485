import { gunzipSync, gzipSync } from 'node:zlib';
import type { Reading } from '../../library/source.ts';
import { type ChangeId, uuidOfText } from '../../music/ids.ts';
import type { BlobKey, Blobs } from '../cassandra/blobs.ts';
import { HISTORY_SECONDS } from '../catalog/catalogs.ts';
import { NOTHING_TO_END } from '../ends.ts';

export type ScannedFile = [audio: string, stamp: string, reading: Reading];

const keyOf = (place: string, page: number): BlobKey => ({
  owner: uuidOfText(place) as ChangeId,
  kind: `scanned files ${page}`,
});

function* unpacked(pages: Buffer[]): Generator<ScannedFile, undefined> {
  for (const page of pages) {
    try {
      yield* JSON.parse(gunzipSync(page).toString()) as ScannedFile[];
    } catch {
      // A page of several parts whose writing was cut short. Its files are read again.
    }
  }
}

/**
 * A cache of what scans read from the files at a place, for all servers. Pages are overwritten and never deleted,
 * and each is true by itself, so a mixture from several scans only costs some reading.
 */
export class ScannedFiles {
  readonly ends = NOTHING_TO_END;

  readonly #blobs: Blobs;

  constructor(blobs: Blobs) {
    this.#blobs = blobs;
  }

  /** In the order of their pages, which are held compressed until they are reached. */
  async of(place: string): Promise<Iterator<ScannedFile, undefined>> {
    const pages: Buffer[] = [];
    for (;;) {
      const page = await this.#blobs.read(keyOf(place, pages.length));
      if (!page) return unpacked(pages);
      pages.push(page);
    }
  }

  async savePage(place: string, page: number, files: ScannedFile[]): Promise<void> {
    await this.#blobs.save(keyOf(place, page), [gzipSync(JSON.stringify(files))], HISTORY_SECONDS);
  }
}
