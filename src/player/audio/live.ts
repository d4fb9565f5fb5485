import { setTimeout as sleep } from 'node:timers/promises';
import type { AudioSource } from '../../library/source.ts';
import { Unplayable } from '../../library/web/guard.ts';
import { Refusal } from '../../support/errors.ts';
import type { Decoder } from './decode.ts';
import { Damaged, decodeWithFfmpeg } from './ffmpeg.ts';
import { type Supply, unlessStalled } from './retry.ts';

const FIRST_PAUSE_MS = 250;
const MAX_PAUSE_MS = 10_000;
/** A connection that breaks sooner does not earn a quick next try. */
const STEADY_AFTER_MS = 15_000;
const BROKE_OFF = 'Its stream broke off.';

export const RADIO_NEEDS_FFMPEG =
  'Radio needs ffmpeg. Whoever hosts the bot can install it, or set FFMPEG_PATH to where it is.';

/** One connection to a station. */
export const liveDecoderOf = (source: AudioSource, ffmpeg: string | null): Decoder =>
  async function* ({ audio, signal, onSong }) {
    if (!ffmpeg) throw new Unplayable(RADIO_NEEDS_FFMPEG);
    const opened = await source.open(audio, { onSong });
    signal.addEventListener('abort', opened.close);
    try {
      signal.throwIfAborted();
      const stream = await opened.read();
      yield* decodeWithFfmpeg(ffmpeg, { stream }, signal);
    } finally {
      opened.close();
    }
  };

/** A station has no end, so any end is an outage. It goes on from whatever is live by then. */
export const withReconnects = (decode: Decoder): Supply =>
  async function* (decoding, onOutage) {
    for (let tries = 0; ; tries++) {
      const since = performance.now();
      try {
        yield* unlessStalled(decode, decoding);
        onOutage(BROKE_OFF);
      } catch (error) {
        decoding.signal.throwIfAborted();
        if (error instanceof Unplayable) throw error;
        onOutage(error instanceof Refusal && !(error instanceof Damaged) ? error.message : BROKE_OFF);
      }
      if (performance.now() - since > STEADY_AFTER_MS) tries = 0;
      await sleep(Math.min(FIRST_PAUSE_MS * 2 ** tries, MAX_PAUSE_MS), null, { signal: decoding.signal });
    }
  };
