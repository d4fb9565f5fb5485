import { addAbortSignal } from 'node:stream';
import type { Gains } from '../../library/gain.ts';
import { FRAME_MS, NotPlainOpus, opusFrames } from '../../library/ogg-opus.ts';
import type { AudioSource } from '../../library/source.ts';
import { Refusal } from '../../support/errors.ts';
import { Damaged, decodeWithFfmpeg } from './ffmpeg.ts';
import type { Sound } from './sound.ts';

/** To reach a later place, ffmpeg jumps instead of reading all that comes before. */
const FAR_MS = 10 * 60_000;
const AS_IT_IS: Gains = { trackDb: 0, albumDb: 0 };

export interface Decoding {
  audio: string;
  fromMs: number;
  isLive: boolean;
  signal: AbortSignal;
  /** Called before the first sound, unless the track's loudness has to be measured. */
  onGains(gains: Gains): void;
  onSong(song: string): void;
}

/** `onInput` hears that bytes arrive, which during a seek gives no sound yet. */
export type Decoder = (decoding: Decoding, onInput: () => void) => AsyncGenerator<Sound[], void>;

/** Plain Ogg Opus is passed on as it is. All else goes through ffmpeg. */
export const decoderOf = (source: AudioSource, ffmpeg: string | null): Decoder =>
  async function* ({ audio, fromMs, signal, onGains }, onInput) {
    const opened = await source.open(audio, { onInput });
    const isFar = fromMs > FAR_MS;
    let reachedMs = 0;

    /** Returns whether that was all. */
    async function* unchanged() {
      try {
        for await (const frames of opusFrames(addAbortSignal(signal, await opened.read()))) {
          onGains(opened.gains ?? AS_IT_IS);
          if (isFar && ffmpeg && opened.input) return false;
          yield frames.slice(Math.max(0, Math.floor((fromMs - reachedMs) / FRAME_MS)));
          reachedMs += frames.length * FRAME_MS;
        }
        return true;
      } catch (error) {
        if (!(error instanceof NotPlainOpus)) throw error;
        return false;
      }
    }

    try {
      if (yield* unchanged()) return;
      if (!opened.input) throw new Damaged();
      if (!ffmpeg) throw new Refusal('Playing its file needs ffmpeg, which the host has not installed.');
      if (opened.gains) onGains(opened.gains);
      const place = { fromMs: Math.max(fromMs, reachedMs), mayEstimate: isFar };
      yield* decodeWithFfmpeg(ffmpeg, { input: opened.input, ...place }, signal);
    } finally {
      opened.close();
    }
  };
