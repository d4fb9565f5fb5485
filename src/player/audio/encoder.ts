import { Encoder as OpusEncoder } from '@evan/opus';
import { CHANNELS, FRAME_SAMPLES, SAMPLE_RATE } from './sound.ts';

const BITS_PER_SECOND = 96_000;
/** Of 10. Encoding is half of this process's work, and the default of 9 makes it two thirds dearer. */
const COMPLEXITY = 5;
/** 2 dB below full scale, since Opus moves peaks by about that much. */
const CEILING = 0.79;
/** The limiter lets go by 10 dB a second. */
const RELEASE_PER_FRAME = 10 ** (0.2 / 20);

/** One server's volume, limiter and Opus encoder. They run on from track to track, so no join is heard. */
export class Encoder {
  readonly #samples = new Int16Array(FRAME_SAMPLES);
  #opus: OpusEncoder | null = null;
  #limit = 1;
  /** Of the volume and the limiter together, at the end of the last frame. */
  #factor = 1;

  /** `frame` has 1 as full scale, and may exceed it. `volume` is a factor. */
  encode(frame: Float32Array, volume: number): Buffer {
    let peak = 0;
    for (let at = 0; at < FRAME_SAMPLES; at++) {
      const size = Math.abs(frame[at] as number);
      if (size > peak) peak = size;
    }
    this.#limit = Math.min(1, this.#limit * RELEASE_PER_FRAME, CEILING / (peak * volume));
    const to = volume * this.#limit;
    const from = this.#opus ? this.#factor : to;
    // A step would click, so the factor slides. It arrives in time for the first sample that would be too loud.
    const tooLoudAt =
      peak * from > CEILING ? frame.findIndex((sample) => Math.abs(sample) * from > CEILING) : -1;
    const slide = tooLoudAt < 0 ? FRAME_SAMPLES : tooLoudAt;
    for (let at = 0; at < FRAME_SAMPLES; at++) {
      const factor = at < slide ? from + ((to - from) * at) / slide : to;
      this.#samples[at] = (frame[at] as number) * factor * 2 ** 15;
    }
    this.#factor = to;
    this.#opus ??= Object.assign(new OpusEncoder({ channels: CHANNELS, sample_rate: SAMPLE_RATE }), {
      bitrate: BITS_PER_SECOND,
      complexity: COMPLEXITY,
    });
    return Buffer.from(this.#opus.encode(this.#samples));
  }

  /** For when frames pass it by, after which it would begin with what it last held. */
  reset(): void {
    this.#opus = null;
    this.#limit = 1;
  }
}
