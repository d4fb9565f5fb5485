import { type Frame, ToneDetector } from '../playback/tones.ts';
import { eventually } from './waiting.ts';

/** What one member has heard of the bot. Frames are decoded only when a test asks about their sound. */
export class Ear {
  /** Only those that were end-to-end encrypted, which the five frames of silence at a pause never are. */
  readonly frames: Frame[] = [];
  #detector: ToneDetector | undefined;
  #decoded = 0;

  /** The tones since the last `clear`, in order. A gap of a second divides a tone in two. */
  tones() {
    return this.#decode().tones;
  }

  /** Resolves once that much of a tone has arrived since the last `clear`. */
  async hears(hz: number, seconds = 0.1, { timeout }: { timeout?: number } = {}) {
    const heard = () =>
      this.tones()
        .filter((tone) => Math.abs(tone.hz - hz) <= 5)
        .reduce((sum, tone) => sum + tone.seconds, 0);
    await eventually(
      () => heard() >= seconds,
      () => `Expected ${seconds} s of ${hz} Hz, and heard ${this.#summary()}.`,
      timeout,
    );
  }

  /** Resolves once no sound has arrived for that long, counted from this call at the earliest. */
  async silence(ms = 300, { timeout }: { timeout?: number } = {}) {
    const start = performance.now();
    let wasQuiet = false;
    await eventually(
      () => {
        // Twice running, so that frames which waited while this process was busy are read in between.
        const before = wasQuiet;
        wasQuiet = performance.now() - Math.max(start, this.#decode().lastSoundAt) >= ms;
        return before && wasQuiet;
      },
      () => `Expected ${ms} ms of silence, and heard ${this.#summary()}.`,
      timeout,
    );
  }

  clear() {
    this.#detector &&= this.#decode();
    this.#detector?.clear();
    this.frames.length = 0;
    this.#decoded = 0;
  }

  #decode() {
    this.#detector ??= new ToneDetector();
    while (this.#decoded < this.frames.length) this.#detector.add(this.frames[this.#decoded++]);
    return this.#detector;
  }

  #summary() {
    const tones = this.tones().map(({ hz, seconds }) => `${seconds} s of ${hz} Hz`);
    return tones.join(', ') || `no tone in ${this.frames.length} frames`;
  }
}
