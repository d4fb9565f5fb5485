import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import envPaths from 'env-paths';
import { withLock } from './lock.ts';
import { identify } from './processes.ts';

/** Downloads are shared by every PLAYLIST_HOME, and may be deleted at any time between runs. */
export const cacheFolder = (): string => envPaths('playlist-bot', { suffix: '' }).cache;

/** The cache's folder of this name. `fill` makes it the first time; it appears whole or not at all. */
export async function cached(
  name: string,
  fill: (draft: string) => Promise<void>,
  signal?: AbortSignal,
): Promise<string> {
  const folder = join(cacheFolder(), name);
  if (existsSync(folder)) return folder;
  await mkdir(cacheFolder(), { recursive: true });
  // One lock for all names, since two Mavens at once can damage the repository that they share.
  await withLock(join(cacheFolder(), 'fetch'), () => fillOnce(folder, fill), signal);
  return folder;
}

async function fillOnce(folder: string, fill: (draft: string) => Promise<void>): Promise<void> {
  if (existsSync(folder)) return;
  await removeAbandonedDrafts();
  const draft = await mkdtemp(join(cacheFolder(), `draft-${process.pid}-`));
  try {
    await fill(draft);
    if (!existsSync(folder)) await rename(draft, folder);
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

async function removeAbandonedDrafts(): Promise<void> {
  for (const name of await readdir(cacheFolder())) {
    const author = name.match(/^draft-(\d+)-/)?.[1];
    if (author && identify(Number(author)).born === null) {
      await rm(join(cacheFolder(), name), { recursive: true, force: true });
    }
  }
}
