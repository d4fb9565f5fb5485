/** Work on more than this, in bytes of a file or of tracks, is large. */
const LARGE_BYTES = 2 * 1024 * 1024;

export class SlotTaken extends Error {
  override name = 'SlotTaken';
}

/**
 * A worker does one large job at a time, which bounds its memory and keeps its other places free.
 * A job's size shows only as it runs: a small zip may unpack to much, and a small merge may rebuild a catalogue.
 */
export class LargeSlot {
  #holder: string | null = null;
  /** Jobs that have met a taken slot. They wait for it, rather than start again and get no further. */
  readonly #waiting = new Set<string>();

  /** Throws `SlotTaken` if this many bytes are large, and another job has the slot. */
  claim(jobId: string, bytes: number): void {
    if (bytes <= LARGE_BYTES && !this.#waiting.has(jobId)) return;
    this.#holder ??= jobId;
    if (this.#holder === jobId) {
      this.#waiting.delete(jobId);
      return;
    }
    this.#waiting.add(jobId);
    throw new SlotTaken();
  }

  release(jobId: string): void {
    if (this.#holder === jobId) this.#holder = null;
  }
}
