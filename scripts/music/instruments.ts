import { notesOf } from './score.ts';

export const RATE = 48_000;
const ATTACK_SECONDS = 0.006;
const RELEASE_SECONDS = 0.14;
const TAIL_SECONDS = 1.6;
const FADE_SECONDS = 1;
const ACCOMPANIMENT_GAIN = 0.42;
const TARGET_RMS = 0.1;
/** Delays in seconds, unlike for each ear, whose echoes make a small room. */
const ECHOES = [
  [0.0297, 0.0371, 0.0411, 0.0533],
  [0.0313, 0.0359, 0.0437, 0.0509],
];

interface Instrument {
  /** Each partial's multiple of the pitch, and its strength. */
  partials: [number, number][];
  /** In which middle C falls to a third of its strength. */
  decaySeconds: number;
  /** How long a note rings on after its written end. */
  ringSeconds: number;
}

export const INSTRUMENTS = {
  piano: {
    partials: [1, 0.42, 0.2, 0.11, 0.05, 0.025].map((strength, index) => [
      (index + 1) * (1 + 0.0002 * index ** 2),
      strength,
    ]),
    decaySeconds: 1.3,
    ringSeconds: 0.05,
  },
  musicBox: {
    partials: [
      [1, 1],
      [2, 0.12],
      [4, 0.1],
      [6.27, 0.03],
    ],
    decaySeconds: 1,
    ringSeconds: 0.5,
  },
} satisfies Record<string, Instrument>;

export interface Arrangement {
  instrument: keyof typeof INSTRUMENTS;
  beatsPerMinute: number;
  melody: string;
  accompaniment: string;
  /** The least number of beats for which a note of the accompaniment sounds, as with a pedal. */
  pedal?: number;
}

function strike(into: Float32Array, instrument: Instrument, hz: number, held: number, gain: number): void {
  const samples = Math.min(into.length, (held + 6 * RELEASE_SECONDS) * RATE);
  for (const [multiple, strength] of instrument.partials) {
    // Higher sounds die away sooner.
    const decay = instrument.decaySeconds * (262 / (hz * multiple)) ** 0.5;
    for (let index = 0; index < samples; index++) {
      const time = index / RATE;
      const envelope =
        Math.min(1, time / ATTACK_SECONDS) *
        Math.exp(-time / decay - Math.max(0, time - held) / RELEASE_SECONDS);
      into[index] += gain * strength * envelope * Math.sin(2 * Math.PI * hz * multiple * time);
    }
  }
}

function withEchoes(dry: Float32Array, delays: number[]): Float32Array {
  const wet = dry.slice();
  for (const seconds of delays) {
    const delay = Math.round(seconds * RATE);
    const echo = new Float32Array(dry.length);
    for (let index = delay; index < dry.length; index++) {
      echo[index] = dry[index - delay] + 0.72 * echo[index - delay];
      wet[index] += 0.05 * echo[index];
    }
  }
  return wet;
}

/** Interleaved stereo, as loud for every piece. */
export function perform({ instrument, beatsPerMinute, melody, accompaniment, pedal = 0 }: Arrangement) {
  const voice: Instrument = INSTRUMENTS[instrument];
  const beat = 60 / beatsPerMinute;
  const notes = [
    ...notesOf(melody).map((note) => ({ ...note, gain: 1 })),
    ...notesOf(accompaniment).map((note) => ({
      ...note,
      length: Math.max(note.length, pedal),
      gain: ACCOMPANIMENT_GAIN,
    })),
  ];
  const seconds = beat * Math.max(...notes.map(({ start, length }) => start + length)) + TAIL_SECONDS;
  const dry = new Float32Array(Math.round(seconds * RATE));
  for (const { start, length, hz, gain } of notes) {
    strike(dry.subarray(Math.round(start * beat * RATE)), voice, hz, length * beat + voice.ringSeconds, gain);
  }
  const sides = ECHOES.map((delays) => withEchoes(dry, delays));
  const stereo = Float32Array.from({ length: 2 * dry.length }, (_, index) => {
    const sample = index >> 1;
    return sides[index & 1][sample] * Math.min(1, (dry.length - sample) / (FADE_SECONDS * RATE));
  });
  const rms = Math.sqrt(stereo.reduce((sum, each) => sum + each * each, 0) / stereo.length);
  return stereo.map((each) => (each * TARGET_RMS) / rms);
}
