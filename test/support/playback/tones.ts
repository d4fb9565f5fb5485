// Makes sine tones as Opus frames, and recognises them again.
import { Decoder, Encoder } from '@evan/opus';

const RATE = 48_000;
const FRAME_SAMPLES = 960;
const FULL_SCALE = 32_768;
/** Quieter than this is silence. */
const QUIET = 0.002;
const SHORTEST_RUN_SECONDS = 0.06;
/** How far a frame's pitch may stray within one tone. */
const TOLERANCE_HZ = 8;
/** A longer wait between two frames ends a tone, as a pause does. */
const LONGEST_GAP_MS = 1000;

export interface Frame {
  /** `performance.now()` on arrival. */
  at: number;
  opus: Buffer;
}

export interface Tone {
  /** To the nearest 10. */
  hz: number;
  seconds: number;
  /** RMS, from 0 to 1. */
  level: number;
  from: number;
  to: number;
}

/** Stereo frames of 20 ms. */
export function toneFrames(hz: number, seconds: number, amplitude = 0.5): Buffer[] {
  const encoder = new Encoder({ channels: 2, sample_rate: RATE, application: 'audio' });
  return Array.from({ length: Math.round((seconds * RATE) / FRAME_SAMPLES) }, (_, frame) => {
    const pcm = Int16Array.from({ length: 2 * FRAME_SAMPLES }, (_, index) => {
      const time = (frame * FRAME_SAMPLES + (index >> 1)) / RATE;
      return amplitude * (FULL_SCALE - 1) * Math.sin(2 * Math.PI * hz * time);
    });
    return Buffer.from(encoder.encode(pcm));
  });
}

/** The pitch of a sine, from the times at which it rises through zero. */
function pitchOf(samples: Int16Array): number {
  const rises: number[] = [];
  for (let index = 1; index < samples.length; index++) {
    const [before, now] = [samples[index - 1], samples[index]];
    if (before < 0 && now >= 0) rises.push(index - now / (now - before));
  }
  return rises.length < 2 ? 0 : (RATE * (rises.length - 1)) / (rises.at(-1) - rises[0]);
}

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

type Measure = { at: number; hz: number; level: number; seconds: number };

const secondsOf = (run: Measure[]) =>
  Math.round(1000 * run.reduce((sum, each) => sum + each.seconds, 0)) / 1000;

const continues = (run: Measure[] | undefined, next: Measure) =>
  run !== undefined &&
  next.at - run.at(-1).at < LONGEST_GAP_MS &&
  Math.abs(median(run.slice(-5).map(({ hz }) => hz)) - next.hz) <= Math.max(TOLERANCE_HZ, next.hz / 100);

/** Decodes one stream, frame by frame. */
export class ToneDetector {
  readonly #decoder = new Decoder({ channels: 1, sample_rate: RATE });
  #runs: Measure[][] = [];
  /** When the last frame that was not silent arrived. */
  lastSoundAt = Number.NEGATIVE_INFINITY;

  add({ at, opus }: Frame) {
    const samples = new Int16Array(Uint8Array.from(this.#decoder.decode(opus)).buffer);
    const level =
      Math.sqrt(samples.reduce((sum, each) => sum + each * each, 0) / samples.length) / FULL_SCALE;
    const measure = { at, level, hz: level < QUIET ? 0 : pitchOf(samples), seconds: samples.length / RATE };
    if (level >= QUIET) this.lastSoundAt = at;
    if (continues(this.#runs.at(-1), measure)) this.#runs.at(-1).push(measure);
    else this.#runs.push([measure]);
  }

  clear() {
    this.#runs = [];
  }

  /** The blur where two tones meet, or where a frame was lost, is left out. */
  get tones(): Tone[] {
    const joined: Measure[][] = [];
    for (const run of this.#runs.filter((each) => secondsOf(each) >= SHORTEST_RUN_SECONDS)) {
      const typical = { ...run[0], hz: median(run.map(({ hz }) => hz)) };
      if (continues(joined.at(-1), typical)) joined.push(joined.pop().concat(run));
      else joined.push(run);
    }
    return joined
      .map((run) => ({
        hz: 10 * Math.round(median(run.map(({ hz }) => hz)) / 10),
        seconds: secondsOf(run),
        level: median(run.map(({ level }) => level)),
        from: run[0].at,
        to: run.at(-1).at,
      }))
      .filter(({ hz }) => hz > 0);
  }
}

/** The left channel of these frames, with 1 as full scale. */
export function samplesOf(frames: Buffer[]): number[] {
  const decoder = new Decoder({ channels: 2, sample_rate: RATE });
  return frames.flatMap((opus) => {
    const pcm = new Int16Array(Uint8Array.from(decoder.decode(opus)).buffer);
    return Array.from({ length: pcm.length / 2 }, (_, at) => pcm[2 * at] / FULL_SCALE);
  });
}

/** The peak of each 2.5 ms, in dB. That holds a whole wave of any tone from 400 Hz up. */
export function envelopeOf(samples: number[]): number[] {
  const size = RATE / 400;
  return Array.from(
    { length: Math.floor(samples.length / size) },
    (_, at) => 20 * Math.log10(Math.max(...samples.slice(at * size, (at + 1) * size).map(Math.abs))),
  );
}
