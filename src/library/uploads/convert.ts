// Turns an uploaded file into Ogg Opus that the player can pass on as it is.
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { buffer } from 'node:stream/consumers';
import { Refusal } from '../../support/errors.ts';
import { spawnFfmpeg, toStereo } from '../ffmpeg.ts';
import { gainFor } from '../gain.ts';
import { FRAME_MS, NotPlainOpus, opusFrames } from '../ogg-opus.ts';

const BITS_PER_SECOND = 96_000;
/** The bit rate varies, and a file that stays at twice its aim is no music. */
const MAX_BYTES_PER_SECOND = (2 * BITS_PER_SECOND) / 8;
/** A pass takes about a fiftieth of the audio's length. */
const MAX_PASS_SHARE = 0.1;
const MIN_PASS_SECONDS = 60;
/** 2 dB below full scale, since Opus moves peaks by about that much. */
const LIMITER = 'alimiter=limit=0.79:level=false';
const SILENT_LUFS = -70;
/** The share of the whole work that measuring takes. */
const MEASURING = 0.3;

export type AudioFault = 'notAudio' | 'damaged' | 'tooLong' | 'tooSlow' | 'needsFfmpeg';

export class UnusableAudio extends Error {
  override name = 'UnusableAudio';
  readonly fault: AudioFault;

  constructor(fault: AudioFault) {
    super(fault);
    this.fault = fault;
  }
}

export interface Conversion {
  path: string;
  /** The length that the file claims. Null if it does not look like audio. */
  declaredSeconds: number | null;
  maxSeconds: number;
  /** May throw to stop. */
  onProgress(fraction: number): void;
}

export interface Converted {
  opus: Buffer;
  seconds: number;
}

/** One run of ffmpeg over the file's audio, which it reads no further than just past the limit. */
async function pass(
  ffmpeg: string,
  { path, declaredSeconds, maxSeconds, onProgress }: Conversion,
  filter: string,
  output: string[],
) {
  const timeUp = AbortSignal.timeout(1000 * Math.max(MIN_PASS_SECONDS, maxSeconds * MAX_PASS_SHARE));
  const options = [
    ...['-hide_banner', '-nostats', '-progress', 'pipe:2', '-i', `file:${path}`, '-map', '0:a:0'],
    // By counting samples, since a file's own timestamps may say anything.
    ...['-filter:a', `asetpts=N/SR/TB,${toStereo(1)},aresample=48000,${filter}`, '-t', `${maxSeconds + 1}`],
    ...['-map_metadata', '-1', '-map_chapters', '-1', '-fs', `${(maxSeconds + 1) * MAX_BYTES_PER_SECOND}`],
    ...[...output, 'pipe:1'],
  ];
  const child = spawnFfmpeg(ffmpeg, 'file', options, timeUp);
  const closed = once(child, 'close').catch(() => {});
  const written = buffer(child.stdout).catch(() => Buffer.alloc(0));
  const found = { seconds: 0, lufs: SILENT_LUFS };
  try {
    for await (const line of createInterface({ input: child.stderr })) {
      found.lufs = Number(/^ {4}I: +(-?[\d.]+) LUFS$/.exec(line)?.[1] ?? found.lufs);
      found.seconds = Number(/^out_time_us=(\d+)$/.exec(line)?.[1] ?? found.seconds * 1e6) / 1e6;
      if (line.startsWith('progress='))
        onProgress(Math.min(1, found.seconds / (declaredSeconds || maxSeconds)));
    }
    await closed;
  } finally {
    child.kill('SIGKILL');
  }
  if (timeUp.aborted) throw new UnusableAudio('tooSlow');
  if (child.pid === undefined) throw new Refusal('ffmpeg could not be started. Tell whoever hosts the bot.');
  if (child.exitCode !== 0 || found.seconds === 0)
    throw new UnusableAudio(declaredSeconds === null ? 'notAudio' : 'damaged');
  return { ...found, written: await written };
}

function checkLength(seconds: number, { declaredSeconds, maxSeconds }: Conversion): void {
  if (Math.round(seconds) > maxSeconds) throw new UnusableAudio('tooLong');
  // ffmpeg ends well on a file that breaks off. A claim may be an estimate, so only a large loss counts.
  if (seconds < 0.9 * (declaredSeconds ?? 0) - 0.5) throw new UnusableAudio('damaged');
}

/** Measures the loudness, and then encodes at the level of all other tracks. */
async function withFfmpeg(ffmpeg: string, file: Conversion): Promise<Converted> {
  const between = (from: number, to: number): Conversion => ({
    ...file,
    onProgress: (fraction) => file.onProgress(from + (to - from) * fraction),
  });
  const measure = 'ebur128=framelog=verbose';
  const { seconds, lufs } = await pass(ffmpeg, between(0, MEASURING), measure, ['-f', 'null']);
  checkLength(seconds, file);
  const level = `volume=${gainFor(lufs > SILENT_LUFS ? lufs : null)}dB,${LIMITER}`;
  const encoding = ['-c:a', 'libopus', '-b:a', `${BITS_PER_SECOND}`, '-f', 'ogg'];
  const encoded = await pass(ffmpeg, between(MEASURING, 1), level, encoding);
  checkLength(encoded.seconds, { ...file, declaredSeconds: seconds });
  return { opus: encoded.written, seconds };
}

async function asItIs(file: Conversion): Promise<Converted> {
  let seconds = 0;
  try {
    for await (const frames of opusFrames(createReadStream(file.path)))
      seconds += (frames.length * FRAME_MS) / 1000;
  } catch (error) {
    if (!(error instanceof NotPlainOpus)) throw error;
    throw new UnusableAudio(seconds > 0 ? 'damaged' : 'needsFfmpeg');
  }
  if (seconds === 0) throw new UnusableAudio('damaged');
  checkLength(seconds, file);
  return { opus: await readFile(file.path), seconds };
}

/** Throws `UnusableAudio`. Without ffmpeg, only plain Ogg Opus is taken, and it keeps its loudness. */
export const convert = (ffmpeg: string | null, file: Conversion): Promise<Converted> =>
  ffmpeg ? withFfmpeg(ffmpeg, file) : asItIs(file);
