import { spawn } from 'node:child_process';
import which from 'which';
import type { Settings } from '../support/settings.ts';

/** Containers only. ffmpeg would also take a playlist for audio, and open what that names. */
const FORMATS = 'mp3,flac,mov,ogg,wav,aac,aiff,ape,asf,wv,matroska,tta,mpc,mpc8,dsf,caf';

/** The program's path, or null if there is none that can be run. */
export const findFfmpeg = ({ FFMPEG_PATH }: Pick<Settings, 'FFMPEG_PATH'>): Promise<string | null> =>
  which(FFMPEG_PATH ?? 'ffmpeg', { nothrow: true });

/** A filter that also scales the sound. Left to itself, ffmpeg would spread mono over both sides 3 dB lower. */
export const toStereo = (share: number): string =>
  `aformat=fltp:channel_layouts=mono|stereo,pan=stereo|FL=${share}*FL+${share}*FC|FR=${share}*FR+${share}*FC`;

/** Runs ffmpeg or ffprobe on one input, which it may reach only through those protocols. It is killed when the signal aborts. */
export function spawnLimited(
  program: string,
  protocols: string,
  options: string[],
  signal: AbortSignal,
  formats = FORMATS,
) {
  // The bot's environment holds its secrets, and may name a proxy.
  const { PATH, LD_LIBRARY_PATH, SystemRoot } = process.env;
  return spawn(program, ['-format_whitelist', formats, '-protocol_whitelist', protocols, ...options], {
    env: { PATH, LD_LIBRARY_PATH, SystemRoot },
    signal,
    killSignal: 'SIGKILL',
  });
}

export const spawnFfmpeg = (ffmpeg: string, protocols: string, options: string[], signal: AbortSignal) =>
  spawnLimited(ffmpeg, protocols, ['-nostdin', ...options], signal);
