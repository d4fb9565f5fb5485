import { once } from 'node:events';
import { pipeline, type Readable } from 'node:stream';
import { spawnFfmpeg, toStereo } from '../../library/ffmpeg.ts';
import { Refusal } from '../../support/errors.ts';
import { CHANNELS, HEADROOM, SAMPLE_RATE, samplesOf } from './sound.ts';

const MAX_COMPLAINT_LENGTH = 500;
const BYTES_PER_PAIR = CHANNELS * Int16Array.BYTES_PER_ELEMENT;

export class Damaged extends Refusal {
  constructor(options?: ErrorOptions) {
    super('Its file is damaged, or holds no audio.', options);
  }
}

/** ffmpeg complained and still ended well. It does so after a flaw in the file, but also if its input broke off. */
export class DoubtfulEnd extends Damaged {}

interface Seekable {
  /** A `file:` path, or an address on loopback. */
  input: string;
  fromMs: number;
  /** Lets an mp3 be sought by its size or its coarse table. To be exact, ffmpeg reads all that comes before. */
  mayEstimate: boolean;
}

type Source = Seekable | { stream: Readable };

function inputOf(source: Source): { protocols: string; options: string[] } {
  // Left to itself, it would study five seconds of a stream before the first sound.
  if ('stream' in source)
    return { protocols: 'pipe', options: ['-analyzeduration', '100000', '-i', 'pipe:0'] };
  const { input, fromMs, mayEstimate } = source;
  const place = [...(fromMs > 0 ? ['-ss', `${Math.round(fromMs * 1000)}us`] : []), '-i', input];
  if (input.startsWith('file:')) return { protocols: 'file', options: place };
  // A server may close the connection during a pause. ffmpeg then goes on from the very byte.
  const reconnecting = ['-reconnect', '1', '-reconnect_delay_max', '1'];
  const seeking = mayEstimate ? ['-fflags', '+fastseek'] : [];
  return { protocols: 'http,tcp', options: [...reconnecting, ...seeking, ...place] };
}

const OUTPUT = [
  ...['-loglevel', 'error', '-map', '0:a:0', '-filter:a', toStereo(1 / HEADROOM), '-ar', `${SAMPLE_RATE}`],
  ...['-f', 's16le', '-flush_packets', '0', 'pipe:1'],
];

/** The samples of any audio. ffmpeg is killed when the signal aborts, or they are no longer read. */
export async function* decodeWithFfmpeg(
  ffmpeg: string,
  source: Source,
  signal: AbortSignal,
): AsyncGenerator<Int16Array[], void> {
  signal.throwIfAborted();
  const { protocols, options } = inputOf(source);
  const child = spawnFfmpeg(ffmpeg, protocols, [...options, ...OUTPUT], signal);
  // A stream that breaks ends ffmpeg's input, which is all that matters here.
  if ('stream' in source) pipeline(source.stream, child.stdin, () => {});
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
    if (child.exitCode !== 0) throw new Damaged({ cause });
    if (complaint) throw new DoubtfulEnd({ cause });
  } finally {
    child.kill('SIGKILL');
  }
}
