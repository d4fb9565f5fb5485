import type { Stats } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import { Refusal } from '../../support/errors.ts';

export const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? 'unknown error';

export const isMissing = (error: unknown): boolean => ['ENOENT', 'ENOTDIR'].includes(codeOf(error));

/** Both are real paths. */
export function isInside(root: string, path: string): boolean {
  const within = relative(root, path);
  return within.split(sep)[0] !== '..' && !isAbsolute(within);
}

/** Gives only the error's code, since its message holds the host's path. */
export function refuseUnreadableFolder(error: unknown): never {
  throw new Refusal(
    isMissing(error)
      ? 'The music folder is missing. Whoever hosts the bot should check MUSIC_DIR, and that its disk is mounted.'
      : `The music folder cannot be read (${codeOf(error)}). Whoever hosts the bot should check its disk and its permissions.`,
  );
}

export function refuseUnreadableFile(error: unknown): never {
  throw new Refusal(
    isMissing(error)
      ? 'Its file is not in the music folder. An admin can run /catalog scan to find what has moved.'
      : `Its file cannot be read (${codeOf(error)}). Whoever hosts the bot should check the file and its permissions.`,
  );
}

const outside = () =>
  new Refusal('Its file lies outside the music folder, and only what is inside is played.');

/** Looked up each time, since a disk may be mounted while the bot runs. */
export const realRoot = (folder: string): Promise<string> => realpath(folder).catch(refuseUnreadableFolder);

/** The real path of a regular file inside the folder. Refuses anything else. */
export async function locate(folder: string, path: string): Promise<{ real: string; stats: Stats }> {
  if (isAbsolute(path) || path.split(/[/\\]/).includes('..')) throw outside();
  const root = await realRoot(folder);
  // A path from a file of tracks has its accents composed, and one that macOS wrote has not.
  const real = await realpath(join(root, path))
    .catch(() => realpath(join(root, path.normalize('NFD'))))
    .catch(refuseUnreadableFile);
  if (!isInside(root, real)) throw outside();
  const stats = await stat(real).catch(refuseUnreadableFile);
  if (stats.isFile()) return { real, stats };
  throw new Refusal('What it names in the music folder is not a file. An admin can run /catalog scan.');
}
