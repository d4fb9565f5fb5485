import which from 'which';
import type { Settings } from '../support/settings.ts';

/** The program's path, or null if there is none that can be run. */
export const findFfmpeg = ({ FFMPEG_PATH }: Pick<Settings, 'FFMPEG_PATH'>): Promise<string | null> =>
  which(FFMPEG_PATH ?? 'ffmpeg', { nothrow: true });
