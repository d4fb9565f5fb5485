import { spawn } from 'node:child_process';
import { Refusal } from '../../support/errors.ts';
import { endingOf } from '../../support/supervisor.ts';
import { FRAME_MS, opusFrames } from './ogg-opus.ts';

/** Containers only. ffmpeg would also take a playlist for audio, and open what that names. */
const FORMATS = 'mp3,flac,mov,ogg,wav,aac,aiff,ape,asf,wv';
const MAX_COMPLAINT_LENGTH = 500;

export const DAMAGED = 'Its file is damaged, or holds no audio.';

interface Transcoding {
  /** A `file:` path, or an address on loopback. */
  input: string;
  fromMs: number;
  /** A factor. */
  gain: number;
}

function argumentsFor({ input, fromMs, gain }: Transcoding): string[] {
  // A server may close the connection during a pause.
  const access = input.startsWith('file:') ? ['file'] : ['http,tcp', '-reconnect', '1'];
  return [
    ...['-nostdin', '-loglevel', 'error', '-format_whitelist', FORMATS, '-protocol_whitelist', ...access],
    ...(fromMs > 0 ? ['-ss', `${fromMs}ms`] : []),
    ...['-i', input, '-map', '0:a:0', '-map_metadata', '-1'],
    ...(gain === 1 ? [] : ['-filter:a', `volume=${gain.toFixed(4)}`]),
    ...['-ac', '2', '-ar', '48000', '-codec:a', 'libopus', '-b:a', '96k', '-frame_duration', `${FRAME_MS}`],
    ...['-f', 'ogg', 'pipe:1'],
  ];
}

/** Opus frames of any audio. ffmpeg is killed when the signal aborts, or the frames are no longer read. */
export async function* transcode(
  ffmpeg: string,
  transcoding: Transcoding,
  signal: AbortSignal,
): AsyncGenerator<Buffer[]> {
  signal.throwIfAborted();
  // The bot's environment holds its secrets, and may name a proxy.
  const { PATH, LD_LIBRARY_PATH, SystemRoot } = process.env;
  const child = spawn(ffmpeg, argumentsFor(transcoding), {
    env: { PATH, LD_LIBRARY_PATH, SystemRoot },
    stdio: ['ignore', 'pipe', 'pipe'],
    signal,
    killSignal: 'SIGKILL',
  });
  const ended = endingOf(child);
  let complaint = '';
  const complain = (text: unknown) => {
    complaint = `${complaint}${text}`.slice(-MAX_COMPLAINT_LENGTH);
  };
  child.on('error', complain).stderr.on('data', complain);
  try {
    yield* opusFrames(child.stdout);
    const how = await ended;
    if (how === 'exit code 0') return;
    const reason = child.pid === undefined ? 'ffmpeg could not be started. Tell the host.' : DAMAGED;
    throw new Refusal(reason, { cause: `ffmpeg ended with ${how}: ${complaint.trim()}` });
  } finally {
    child.kill('SIGKILL');
  }
}
