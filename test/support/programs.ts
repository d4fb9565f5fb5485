import { homedir } from 'node:os';
import { join } from 'node:path';
import which from 'which';
import { findFfmpeg } from '../../src/library/ffmpeg.ts';

export const ffmpeg = await findFfmpeg({ FFMPEG_PATH: process.env.FFMPEG_PATH || undefined });

export const icecast = which.sync('icecast2', { nothrow: true }) ?? which.sync('icecast', { nothrow: true });

const cache = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');

/** The Python of the environment into which .ci/run installs it. */
export const supysonic = which.sync(join(cache, 'playlist-bot/supysonic-0.7.9/bin/python'), {
  nothrow: true,
});

/**
 * For `skipIf`: true if a program is missing, and then it prints what is skipped and why.
 * `describe.skipIf(lacks({ ffmpeg }, 'playing a FLAC file'))(…)`
 */
export function lacks(programs: Record<string, string | null>, what: string): boolean {
  const missing = Object.keys(programs).filter((name) => !programs[name]);
  if (missing.length === 0) return false;
  // Not through the console, which the reporter hides for tests that do not fail.
  process.stderr.write(
    `Skipped the tests of ${what}: there is no ${missing.join(' and no ')}, which .ci/run installs.\n`,
  );
  return true;
}
