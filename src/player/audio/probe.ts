import { Readable } from 'node:stream';
import { webRulesOf } from '../../library/web/guard.ts';
import { tuneIn } from '../../library/web/radio.ts';
import { Refusal } from '../../support/errors.ts';
import type { Settings } from '../../support/settings.ts';
import { Damaged, decodeWithFfmpeg } from './ffmpeg.ts';
import { RADIO_NEEDS_FFMPEG } from './live.ts';
import { SAMPLES_PER_MS, samplesIn } from './sound.ts';

const HEAR_WITHIN_MS = 15_000;
/** Any bytes may decode to a frame or two. */
const ENOUGH_MS = 300;
const NO_AUDIO =
  'The address gives no audio. Use the address of the stream itself, or of its .pls or .m3u file.';

/** Listens until there is sound, and returns the station's own name, if any. Refuses with the reason otherwise. */
export async function probeStation(
  settings: Settings,
  ffmpeg: string | null,
  address: string,
): Promise<string> {
  if (!ffmpeg) throw new Refusal(RADIO_NEEDS_FFMPEG);
  const done = new AbortController();
  const timer = setTimeout(() => done.abort(), HEAR_WITHIN_MS);
  const { signal } = done;
  try {
    const { name, bytes } = await tuneIn(webRulesOf(settings), address, { signal, onSong() {} });
    let samples = 0;
    const stream = Readable.from(bytes, { objectMode: false });
    for await (const sounds of decodeWithFfmpeg(ffmpeg, { stream }, signal)) {
      samples += samplesIn(sounds);
      if (samples >= ENOUGH_MS * SAMPLES_PER_MS) return name;
    }
  } catch (error) {
    if (error instanceof Refusal && !(error instanceof Damaged) && !signal.aborted) throw error;
  } finally {
    clearTimeout(timer);
    done.abort();
  }
  throw new Refusal(NO_AUDIO);
}
