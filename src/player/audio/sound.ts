// The two forms in which sound comes from a decoder.
import { FRAME_MS } from '../../library/ogg-opus.ts';

export const SAMPLE_RATE = 48_000;
export const CHANNELS = 2;
/** Of both channels together, as are all counts of samples here. */
export const SAMPLES_PER_MS = (SAMPLE_RATE / 1000) * CHANNELS;
export const FRAME_SAMPLES = FRAME_MS * SAMPLES_PER_MS;

/** Decoded sound is kept this much smaller, since a lossy file or a mix of six channels can exceed full scale. */
export const HEADROOM = 2.5;
/** The decoded sample that stands for full scale. */
export const FULL_SCALE = 2 ** 15 / HEADROOM;

/** One Opus frame as Discord takes it, or any number of decoded samples with left and right in turn. */
export type Sound = Buffer | Int16Array;

export const samplesIn = (sounds: Sound[]): number =>
  sounds.reduce((sum, sound) => sum + (sound instanceof Int16Array ? sound.length : FRAME_SAMPLES), 0);

export const samplesOf = (bytes: Uint8Array): Int16Array => new Int16Array(new Uint8Array(bytes).buffer);
