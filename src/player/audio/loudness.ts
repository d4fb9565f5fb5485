// Integrated loudness by ITU-R BS.1770, of as much of a track as has been decoded.
import { CHANNELS, FULL_SCALE, SAMPLES_PER_MS } from './sound.ts';

const STEP_MS = 100;
const STEPS_PER_BLOCK = 4;
/** Blocks below this, or this far below the average of the others, are pauses and do not count. */
const SILENT_LUFS = -70;
const PAUSE_BELOW_LU = 10;
const BINS_PER_LU = 4;
/** Keeps the filters out of denormal numbers, which are slow, during digital silence. */
const DRIFT = 1e-9;

/** The standard's K-weighting at 48 kHz, as b0, b1, b2, a1 and a2: a high shelf, and then a high-pass. */
const SHELF = [
  1.53512485958697, -2.69169618940638, 1.19839281085285, -1.69065929318241, 0.73248077421585,
] as const;
const HIGH_PASS = [1, -2, 1, -1.99004745483398, 0.99007225036621] as const;

function biquad([b0, b1, b2, a1, a2]: typeof SHELF | typeof HIGH_PASS): (sample: number) => number {
  // In a typed array, or each new value would be allocated.
  const state = new Float64Array(2);
  return (sample) => {
    const filtered = b0 * sample + (state[0] as number);
    state[0] = b1 * sample - a1 * filtered + (state[1] as number);
    state[1] = b2 * sample - a2 * filtered;
    return filtered;
  };
}

const lufsOf = (power: number): number => -0.691 + 10 * Math.log10(power);
const binOf = (lufs: number): number => Math.floor(lufs * BINS_PER_LU);

export class LoudnessMeter {
  /** Null while it has met only silence. */
  lufs: number | null = null;
  measuredMs = 0;
  /** Of the first and of the latest tenth of a second. */
  readonly edgeLufs = { first: Number.NEGATIVE_INFINITY, last: Number.NEGATIVE_INFINITY };
  readonly #filters = Array.from({ length: CHANNELS }, () => [biquad(SHELF), biquad(HIGH_PASS)] as const);
  /** Blocks of like loudness are summed, so that a long track needs no more room than a short one. */
  readonly #bins = new Map<number, { power: number; count: number }>();
  #latestPowers: number[] = [];
  #energy = 0;
  #samples = 0;

  add(samples: Int16Array): void {
    const stepSamples = STEP_MS * SAMPLES_PER_MS;
    for (let from = 0; from < samples.length; ) {
      const part = samples.subarray(from, from + stepSamples - this.#samples);
      this.#energy += this.#energyOf(part);
      this.#samples += part.length;
      from += part.length;
      if (this.#samples === stepSamples) this.#endStep(this.#energy / (stepSamples / CHANNELS));
    }
  }

  #energyOf(samples: Int16Array): number {
    let energy = 0;
    for (const [channel, [shelf, highPass]] of this.#filters.entries()) {
      for (let at = channel; at < samples.length; at += CHANNELS)
        energy += highPass(shelf((samples[at] as number) / FULL_SCALE + DRIFT)) ** 2;
    }
    return energy;
  }

  #endStep(stepPower: number): void {
    [this.#energy, this.#samples] = [0, 0];
    this.edgeLufs.last = lufsOf(stepPower);
    if (this.measuredMs === 0) this.edgeLufs.first = this.edgeLufs.last;
    this.measuredMs += STEP_MS;
    this.#latestPowers = [...this.#latestPowers, stepPower].slice(-STEPS_PER_BLOCK);
    const power = this.#latestPowers.reduce((sum, each) => sum + each) / this.#latestPowers.length;
    if (lufsOf(power) < SILENT_LUFS) return;
    const bin = this.#bins.get(binOf(lufsOf(power))) ?? { power: 0, count: 0 };
    this.#bins.set(binOf(lufsOf(power)), { power: bin.power + power, count: bin.count + 1 });
    this.lufs = this.#averageAbove(this.#averageAbove(SILENT_LUFS) - PAUSE_BELOW_LU);
  }

  #averageAbove(lufs: number): number {
    let [power, count] = [0, 0];
    for (const [index, bin] of this.#bins) {
      if (index < binOf(lufs)) continue;
      power += bin.power;
      count += bin.count;
    }
    return lufsOf(power / count);
  }
}
