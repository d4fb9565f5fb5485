import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Refusal } from '../../support/errors.ts';
import { CHANNELS, HEADROOM, SAMPLE_RATE, samplesOf } from './sound.ts';

/** Containers only. ffmpeg would also take a playlist for audio, and open what that names. */
const FORMATS = 'mp3,flac,mov,ogg,wav,aac,aiff,ape,asf,wv';
const MAX_COMPLAINT_LENGTH = 500;
const BYTES_PER_PAIR = CHANNELS * Int16Array.BYTES_PER_ELEMENT;
const SHARE = 1 / HEADROOM;
/** Left to itself, ffmpeg would spread mono over both sides 3 dB lower. */
const TO_STEREO = `aformat=fltp:channel_layouts=mono|stereo,pan=stereo|FL=${SHARE}*FL+${SHARE}*FC|FR=${SHARE}*FR+${SHARE}*FC`;

export const DAMAGED = 'Its file is damaged, or holds no audio.';

/** ffmpeg complained and still ended well. It does so after a flaw in the file, but also if its input broke off. */
export class DoubtfulEnd extends Refusal {}

interface Source {
  /** A `file:` path, or an address on loopback. */
  input: string;
  fromMs: number;
  /** Lets an mp3 be sought by its size or its coarse table. To be exact, ffmpeg reads all that comes before. */
  mayEstimate: boolean;
}

function argumentsFor({ input, fromMs, mayEstimate }: Source): string[] {
  // A server may close the connection during a pause. ffmpeg then goes on from the very byte.
  const access = input.startsWith('file:')
    ? ['file']
    : [
        'http,tcp',
        '-reconnect',
        '1',
        '-reconnect_delay_max',
        '1',
        ...(mayEstimate ? ['-fflags', '+fastseek'] : []),
      ];
  return [
    ...['-nostdin', '-loglevel', 'error', '-format_whitelist', FORMATS, '-protocol_whitelist', ...access],
    ...(fromMs > 0 ? ['-ss', `${Math.round(fromMs * 1000)}us`] : []),
    ...['-i', input, '-map', '0:a:0', '-filter:a', TO_STEREO, '-ar', `${SAMPLE_RATE}`],
    ...['-f', 's16le', '-flush_packets', '0', 'pipe:1'],
  ];
}

/** The samples of any audio. ffmpeg is killed when the signal aborts, or they are no longer read. */
export async function* decodeWithFfmpeg(
  ffmpeg: string,
  source: Source,
  signal: AbortSignal,
): AsyncGenerator<Int16Array[], void> {
  signal.throwIfAborted();
  // The bot's environment holds its secrets, and may name a proxy.
  const { PATH, LD_LIBRARY_PATH, SystemRoot } = process.env;
  const child = spawn(ffmpeg, argumentsFor(source), {
    env: { PATH, LD_LIBRARY_PATH, SystemRoot },
    stdio: ['ignore', 'pipe', 'pipe'],
    signal,
    killSignal: 'SIGKILL',
  });
  const closed = once(child, 'close').catch(() => {});
  let complaint = '';
  const complain = (text: unknown) => {
    complaint = `${complaint}${text}`.slice(-MAX_COMPLAINT_LENGTH);
  };
  child.on('error', complain).stderr.on('data', complain);
  try {
    let rest = Buffer.alloc(0);
    for await (const chunk of child.stdout) {
      const bytes: Buffer = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
      const whole = bytes.length - (bytes.length % BYTES_PER_PAIR);
      rest = Buffer.from(bytes.subarray(whole));
      yield [samplesOf(bytes.subarray(0, whole))];
    }
    await closed;
    const cause = `ffmpeg ended with ${child.signalCode ?? child.exitCode}: ${complaint.trim()}`;
    if (child.pid === undefined) throw new Refusal('ffmpeg could not be started. Tell the host.', { cause });
    if (child.exitCode !== 0) throw new Refusal(DAMAGED, { cause });
    if (complaint) throw new DoubtfulEnd(DAMAGED, { cause });
  } finally {
    child.kill('SIGKILL');
  }
}
