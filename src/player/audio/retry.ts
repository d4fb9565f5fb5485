import { setTimeout as sleep } from 'node:timers/promises';
import type { AudioSource } from '../../library/source.ts';
import { messageOf, Refusal } from '../../support/errors.ts';
import { TIMED_OUT, withTimeout } from '../../support/time.ts';
import type { Decoder, Decoding } from './decode.ts';
import { DoubtfulEnd } from './ffmpeg.ts';
import { SAMPLES_PER_MS, type Sound, samplesIn } from './sound.ts';

const STALLED_AFTER_MS = 10_000;
const FIRST_PAUSE_MS = 100;
const MAX_PAUSE_MS = 3000;

/** `onOutage` hears why the source is out of reach, while the track waits for it. */
export type Supply = (decoding: Decoding, onOutage: (reason: string) => void) => AsyncIterable<Sound[]>;

export async function* unlessStalled(decode: Decoder, decoding: Decoding): AsyncGenerator<Sound[]> {
  const attempt = new AbortController();
  let isArriving = false;
  const parts = decode({ ...decoding, signal: AbortSignal.any([decoding.signal, attempt.signal]) }, () => {
    isArriving = true;
  });
  try {
    for (let next = parts.next(); ; isArriving = false) {
      const part = await withTimeout(STALLED_AFTER_MS, next);
      if (part === TIMED_OUT) {
        if (isArriving) continue;
        throw new Refusal('Its audio stopped arriving.');
      }
      if (part.done) return;
      yield part.value;
      next = parts.next();
    }
  } finally {
    attempt.abort();
    // Not awaited, since it may be stuck.
    parts.return().catch(() => {});
  }
}

/** Returns whether the source was out of reach. */
async function untilReachable(
  source: Pick<AudioSource, 'check'>,
  signal: AbortSignal,
  onOutage: (reason: string) => void,
): Promise<boolean> {
  for (let checks = 0; ; checks++) {
    const outage = await source.check().then(() => null, messageOf);
    if (outage) onOutage(outage);
    await sleep(outage ? Math.min(FIRST_PAUSE_MS * 2 ** checks, MAX_PAUSE_MS) : FIRST_PAUSE_MS, null, {
      signal,
    });
    if (!outage) return checks > 0;
  }
}

/**
 * Goes on from the same place after any fault. The file is to blame only if it fails there twice running, with
 * the source in order both times.
 */
export const withRetries = (decode: Decoder, source: Pick<AudioSource, 'check'>): Supply =>
  async function* (decoding, onOutage) {
    let samples = 0;
    let failedAt: number | null = null;
    for (;;) {
      try {
        const fromMs = decoding.fromMs + samples / SAMPLES_PER_MS;
        for await (const sounds of unlessStalled(decode, { ...decoding, fromMs })) {
          samples += samplesIn(sounds);
          yield sounds;
        }
        return;
      } catch (error) {
        decoding.signal.throwIfAborted();
        if (await untilReachable(source, decoding.signal, onOutage)) failedAt = null;
        else if (failedAt !== samples) failedAt = samples;
        else if (error instanceof DoubtfulEnd && samples > 0) return;
        else throw error;
      }
    }
  };
