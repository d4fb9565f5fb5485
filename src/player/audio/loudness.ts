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

/** The standard's K-weighting at 48 kHz is two biquads: a high shelf, and then a high-pass. */
const SHELF = {
  b0: 1.53512485958697,
  b1: -2.69169618940638,
  b2: 1.19839281085285,
  a1: -1.69065929318241,
  a2: 0.73248077421585,
};
const HIGH_PASS = { a1: -1.99004745483398, a2: 0.99007225036621 };

/** Of one channel, once weighted. `state` carries the filters over from call to call. */
function weightedEnergy(samples: Int16Array, channel: number, state: Float64Array): number {
  let shelf1 = state[0] as number;
  let shelf2 = state[1] as number;
  let pass1 = state[2] as number;
  let pass2 = state[3] as number;
  let energy = 0;
  for (let at = channel; at < samples.length; at += CHANNELS) {
    const sample = (samples[at] as number) + DRIFT;
    const shelved = SHELF.b0 * sample + shelf1;
    shelf1 = SHELF.b1 * sample - SHELF.a1 * shelved + shelf2;
    shelf2 = SHELF.b2 * sample - SHELF.a2 * shelved;
    const weighted = shelved + pass1;
    pass1 = -2 * shelved - HIGH_PASS.a1 * weighted + pass2;
    pass2 = shelved - HIGH_PASS.a2 * weighted;
    energy += weighted * weighted;
  }
  state.set([shelf1, shelf2, pass1, pass2]);
  return energy / FULL_SCALE ** 2;
}

const lufsOf = (power: number): number => -0.691 + 10 * Math.log10(power);
const binOf = (lufs: number): number => Math.floor(lufs * BINS_PER_LU);

export class LoudnessMeter {
  /** Null while it has met only silence. */
  lufs: number | null = null;
  measuredMs = 0;
  /** Of the first and of the latest tenth of a second. */
  readonly edgeLufs = { first: Number.NEGATIVE_INFINITY, last: Number.NEGATIVE_INFINITY };
  readonly #filters = Array.from({ length: CHANNELS }, () => new Float64Array(4));
  /** Blocks of like loudness are summed, so that a long track needs no more room than a short one. */
  readonly #bins = new Map<number, { power: number; count: number }>();
  #latestPowers: number[] = [];
  #energy = 0;
  #samples = 0;

  add(samples: Int16Array): void {
    const stepSamples = STEP_MS * SAMPLES_PER_MS;
    for (let from = 0; from < samples.length; ) {
      const part = samples.subarray(from, from + stepSamples - this.#samples);
      for (const [channel, state] of this.#filters.entries())
        this.#energy += weightedEnergy(part, channel, state);
      this.#samples += part.length;
      from += part.length;
      if (this.#samples === stepSamples) this.#endStep(this.#energy / (stepSamples / CHANNELS));
    }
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
