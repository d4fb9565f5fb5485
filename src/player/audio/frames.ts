import { addAbortSignal } from 'node:stream';
import type { Library } from '../../library/library.ts';
import { Refusal } from '../../support/errors.ts';
import { DAMAGED, transcode } from './ffmpeg.ts';
import { FRAME_MS, NotPlainOpus, opusFrames } from './ogg-opus.ts';

interface Decoding {
  audio: string;
  fromMs: number;
  /** In percent. */
  volume: number;
}

export type Decoder = (decoding: Decoding, signal: AbortSignal) => AsyncIterable<Buffer[]>;

/** Ogg Opus that needs no change is passed on as it is. All else goes through ffmpeg. */
export const decoderOf = (library: Library, ffmpeg: string | null): Decoder =>
  async function* ({ audio, fromMs, volume }, signal) {
    const opened = await library.open(audio);
    const gain = 10 ** (opened.gainDb / 20) * (volume / 100);
    let reachedMs = 0;

    async function* unchanged() {
      for await (const frames of opusFrames(addAbortSignal(signal, await opened.read()))) {
        const wanted = frames.slice(Math.max(0, Math.floor((fromMs - reachedMs) / FRAME_MS)));
        reachedMs += frames.length * FRAME_MS;
        if (wanted.length > 0) yield wanted;
      }
    }

    try {
      try {
        if (gain === 1 || !ffmpeg) return yield* unchanged();
      } catch (error) {
        if (!(error instanceof NotPlainOpus)) throw error;
      }
      if (!ffmpeg) throw new Refusal('Playing its file needs ffmpeg, which the host has not installed.');
      yield* transcode(ffmpeg, { input: opened.input, fromMs: Math.max(fromMs, reachedMs), gain }, signal);
    } catch (error) {
      throw error instanceof NotPlainOpus ? new Refusal(DAMAGED) : error;
    } finally {
      opened.close();
    }
  };
