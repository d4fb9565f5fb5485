import type { ScannedFile, ScannedFiles } from '../../data/jobs/scanned-files.ts';
import type { LibraryItem, Reading } from '../../library/source.ts';

/** Runs through what the last scan read in step with the listing, since both are sorted by `audio`. */
export class ReadingCache {
  readonly #stored: ScannedFiles;
  readonly #place: string;
  readonly #earlier: Iterator<ScannedFile, undefined>;
  #next: ScannedFile | undefined;
  #pages = 0;

  constructor(stored: ScannedFiles, place: string, earlier: Iterator<ScannedFile, undefined>) {
    this.#stored = stored;
    this.#place = place;
    this.#earlier = earlier;
    this.#next = earlier.next().value;
  }

  /** To be asked in the order of the listing. */
  find({ audio, stamp }: LibraryItem): Reading | undefined {
    while (this.#next && this.#next[0] < audio) this.#next = this.#earlier.next().value;
    return this.#next?.[0] === audio && this.#next[1] === stamp ? this.#next[2] : undefined;
  }

  /** Saved page by page, so that a scan which is cut short has not read in vain. */
  async keep(page: { item: LibraryItem; reading: Reading }[]): Promise<void> {
    const files = page.flatMap(({ item: { audio, stamp }, reading }): ScannedFile[] =>
      stamp === null || 'isTemporary' in reading ? [] : [[audio, stamp, reading]],
    );
    if (files.length > 0) await this.#stored.savePage(this.#place, this.#pages++, files);
  }
}
