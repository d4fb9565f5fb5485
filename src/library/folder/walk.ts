import type { Dirent } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { compareText } from '../../music/names.ts';
import { isPlayableName } from '../formats.ts';
import type { Fault } from '../source.ts';
import { codeOf, isInside, isMissing, refuseUnreadableFolder } from './locate.ts';
import type { PassedOver } from './passed-over.ts';
import { unlessStalled } from './stall.ts';

/** Of the system, and bins. "...And Justice for All" and ".38 Special" are music. */
const HIDDEN =
  /^(\.[a-z_]|lost\+found$|@eaDir$|#recycle$|#snapshot$|\$RECYCLE\.BIN$|System Volume Information$)/i;
const OTHER_AUDIO = /\.(aax?|ac3|amr|dff|dts|m4p|midi?|ofr|ra|shn|tak)$/i;

/** A path within the folder. That of a subfolder, which is listed only for a fault, ends in a slash. */
export interface Found {
  path: string;
  fault?: Fault;
}

export function faultOf(path: string, error: unknown): Fault {
  if (isMissing(error) && path.includes('\ufffd')) return { reason: 'its name is not in UTF-8: rename it' };
  return {
    reason: `cannot be read (${codeOf(error)}): check its permissions and its disk`,
    isTemporary: true,
  };
}

/** Links to folders are never followed: what is inside is found anyway, and so no loop is possible. */
async function examine(root: string, path: string, entry: Dirent): Promise<Found | null> {
  const isAudio = isPlayableName(path);
  const faulty = (reason: string) => ({ path, fault: { reason } });
  if (OTHER_AUDIO.test(path)) return faulty('a format that the bot does not play: convert it');
  if (entry.isFile()) return isAudio ? { path } : null;
  const real = await unlessStalled(realpath(join(root, path)).catch(() => null));
  const stats = real && (await unlessStalled(stat(real).catch(() => null)));
  if (!real || !stats) return isAudio ? faulty('a link that leads nowhere') : null;
  if (!isInside(root, real) && (isAudio || stats.isDirectory()))
    return faulty('a link that leads outside the music folder: move or mount the music inside it');
  if (!isAudio) return null;
  return stats.isFile() && isPlayableName(real) ? { path } : faulty('not an audio file');
}

/** Every audio file under a real path, sorted. */
export async function walk(
  root: string,
  onFound: (count: number) => void,
  passedOver: PassedOver,
): Promise<Found[]> {
  const found: Found[] = [];
  const entriesOf = (folder: string): Promise<Dirent[]> =>
    readdir(join(root, folder), { withFileTypes: true }).catch((error: unknown) => {
      if (folder === '') refuseUnreadableFolder(error);
      found.push({ path: folder, fault: faultOf(folder, error) });
      return [];
    });
  const waiting = [''];
  for (let folder = waiting.pop(); folder !== undefined; folder = waiting.pop()) {
    for (const entry of await unlessStalled(entriesOf(folder))) {
      const isHidden = HIDDEN.test(entry.name);
      if (entry.isDirectory() && isHidden) passedOver.add(`${folder}${entry.name}/`);
      else if (entry.isDirectory()) waiting.push(`${folder}${entry.name}/`);
      else if (!isHidden) {
        const file = await examine(root, folder + entry.name, entry);
        if (file) found.push(file);
        else passedOver.add(folder + entry.name);
      }
    }
    onFound(found.length);
  }
  return found.sort((a, b) => compareText(a.path, b.path));
}
