import { FRAME_MS } from '../../library/ogg-opus.ts';

/** Frames that are later than this are not made up for, since listeners would drop the burst. */
const MAX_CATCH_UP_MS = 100;

/**
 * Calls `tick` every 20 ms without drift, until it returns false. The library's AudioPlayer has such a loop, but
 * that one follows the wall clock, leaves a gap between tracks, and sends before the encryption is agreed.
 */
export class Metronome {
  readonly #tick: () => boolean;
  #dueAt: number | null = null;

  constructor(tick: () => boolean) {
    this.#tick = tick;
  }

  start(): void {
    if (this.#dueAt === null) this.#beat(performance.now());
  }

  #beat(dueAt: number): void {
    this.#dueAt = this.#tick() ? Math.max(dueAt, performance.now() - MAX_CATCH_UP_MS) + FRAME_MS : null;
    const next = this.#dueAt;
    if (next !== null) setTimeout(() => this.#beat(next), Math.max(0, next - performance.now()));
  }
}
