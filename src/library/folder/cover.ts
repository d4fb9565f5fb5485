import { readdir, readFile } from 'node:fs/promises';
import { basename, dirname, join, relative } from 'node:path';
import { discOfFolder } from '../../files/path-names.ts';
import type { Settings } from '../../support/settings.ts';
import { fittedPicture, MAX_ORIGINAL_BYTES } from '../cover.ts';
import type { Picture } from '../source.ts';
import { locate, realRoot } from './locate.ts';

const PICTURE = /^[^.].*\.(jpe?g|png|webp)$/i;
const NOT_THE_FRONT =
  /(?<![a-z])(back|rear|inlay|inside|booklet|tray|artist|fanart|logo|banner|disc|cd)(?![a-z])/i;
/** The surest first. Windows Media Player leaves a small copy beside the large one. */
const COVER_NAMES = [
  /^(cover|folder|front)\.\w+$/i,
  /(?<![a-z])front(?![a-z])/i,
  /^(album[ _-]?art(?!.*small)|(album|art|artwork|thumb)\.)|(?<![a-z])(cover|folder)/i,
  /^albumart/i,
];
const ARTWORK_FOLDER = /^(art(work)?|covers?|scans?)$/i;

/** A picture that is named after its folder counts too. */
function coversAmong(names: string[], album: string): string[] {
  const pictures = names.filter((name) => PICTURE.test(name)).sort((a, b) => a.localeCompare(b, 'en'));
  const named = COVER_NAMES.flatMap((pattern) => pictures.filter((name) => pattern.test(name)));
  const isFront = (name: string) => /front/i.test(name) || !NOT_THE_FRONT.test(name);
  return [...new Set([...named.filter(isFront), ...pictures.filter((name) => name.includes(`${album}.`))])];
}

/** Looks beside the file, above its disc's folder, and in a folder of artwork. */
export async function coverBeside(folder: string, real: string, settings: Settings): Promise<Picture | null> {
  const own = relative(await realRoot(folder), dirname(real));
  const album = discOfFolder(basename(own)) ? dirname(own) : own;
  const namesIn = (place: string) => readdir(join(folder, place)).catch((): string[] => []);
  const artwork = (await namesIn(album)).filter((name) => ARTWORK_FOLDER.test(name));
  for (const place of new Set([own, album, ...artwork.map((name) => join(album, name))])) {
    for (const name of coversAmong(await namesIn(place), basename(album) || '/')) {
      const found = await locate(folder, join(place, name)).catch(() => null);
      if (!found || found.stats.size > MAX_ORIGINAL_BYTES) continue;
      const picture = await fittedPicture(await readFile(found.real), settings);
      if (picture) return picture;
    }
  }
  return null;
}
