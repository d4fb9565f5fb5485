import { messageOf, Refusal } from '../../support/errors.ts';
import { DAMAGED } from './ffmpeg.ts';
import type { Decoder } from './frames.ts';
import { FRAME_MS } from './ogg-opus.ts';
import type { Cue, Failure } from './protocol.ts';

const BUFFERED_FRAMES = 5000 / FRAME_MS;
const STALLED_AFTER_MS = 10_000;

/** One cue's frames, decoded some seconds ahead. */
export class Playback {
  readonly cue: Cue;
  readonly volume: number;
  positionMs: number;
  /** Whether nothing more will come than what is buffered. */
  isDecoded = false;
  failure: Failure | null = null;
  readonly #frames: Buffer[] = [];
  readonly #closing = new AbortController();
  #waitedMs = 0;
  #wake: (() => void) | null = null;

  constructor(decoder: Decoder, cue: Cue, volume: number) {
    this.cue = cue;
    this.volume = volume;
    this.positionMs = cue.fromMs;
    this.#fill(decoder({ ...cue, volume }, this.#closing.signal)).catch((error) => this.#fail(error));
  }

  get hasEnded(): boolean {
    return this.isDecoded && this.#frames.length === 0;
  }

  /** To be called every 20 ms while it plays. Null while the decoder is behind. */
  nextFrame(): Buffer | null {
    const frame = this.#frames.shift() ?? null;
    if (this.#frames.length < BUFFERED_FRAMES) this.#wake?.();
    if (frame) this.positionMs += FRAME_MS;
    this.#waitedMs = frame ? 0 : this.#waitedMs + FRAME_MS;
    if (this.#waitedMs > STALLED_AFTER_MS) this.#fail(new Refusal('Its audio stopped arriving.'));
    return frame;
  }

  close(): void {
    this.#closing.abort();
    this.#wake?.();
  }

  async #fill(pages: AsyncIterable<Buffer[]>): Promise<void> {
    const { signal } = this.#closing;
    let isEmpty = true;
    for await (const frames of pages) {
      this.#frames.push(...frames);
      isEmpty = false;
      while (this.#frames.length >= BUFFERED_FRAMES && !signal.aborted) {
        await new Promise<void>((resolve) => {
          this.#wake = resolve;
        });
        this.#wake = null;
      }
      if (signal.aborted) return;
    }
    // After a seek, it may only mean that the track is shorter than its tags say.
    if (isEmpty && this.cue.fromMs === 0) throw new Refusal(DAMAGED);
    this.isDecoded = true;
  }

  #fail(error: unknown): void {
    const isExplained = error instanceof Refusal;
    this.failure ??= {
      reason: isExplained ? error.message : 'Its file could not be read.',
      detail: messageOf((isExplained && error.cause) || error),
    };
    this.isDecoded = true;
    this.close();
  }
}
