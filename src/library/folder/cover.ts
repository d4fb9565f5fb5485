import { readdir, readFile } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { MAX_PICTURE_BYTES, pictureOf } from '../cover.ts';
import type { Picture } from '../source.ts';
import { locate, realRoot } from './locate.ts';

const COVER_NAME = /^(cover|folder|front)\.(jpe?g|png|webp)$/i;

export async function coverBeside(folder: string, real: string): Promise<Picture | null> {
  const names = (await readdir(dirname(real))).filter((name) => COVER_NAME.test(name));
  const within = relative(await realRoot(folder), dirname(real));
  for (const name of names.sort((a, b) => a.localeCompare(b, 'en'))) {
    const found = await locate(folder, join(within, name)).catch(() => null);
    const picture = found && found.stats.size <= MAX_PICTURE_BYTES && pictureOf(await readFile(found.real));
    if (picture) return picture;
  }
  return null;
}
