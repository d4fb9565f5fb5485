// A file's `audio` is the prefix and its path within the folder.
import { posix, sep } from 'node:path';
import { unescape as percentDecoded } from 'node:querystring';
import { isPlayableName } from '../formats.ts';

export const FILE = 'file:';
/** An address of any scheme, or a path from the root or from a drive. */
const NOT_RELATIVE = /^(?:[a-z][a-z\d+.-]*:)?\//i;

export const fileAudio = (path: string): string => FILE + path;
export const pathOfAudio = (audio: string): string => audio.slice(FILE.length);

/** Judges by the text alone. Whether the file is there, and where its links lead, shows when it is opened. */
export function audioWithin(folder: string, musicFile: string): string | null {
  const local = /^file:\/\/(?:localhost)?(?:\/(?=[a-z]:)|(?=\/))(.+)/i.exec(musicFile)?.[1];
  const written = (local ? percentDecoded(local) : musicFile).replaceAll('\\', '/');
  const root = `${folder.replaceAll(sep, '/').replace(/\/$/, '')}/`;
  const path = written.startsWith(root) ? written.slice(root.length) : written;
  if (NOT_RELATIVE.test(path) || path.split('/').includes('..') || !isPlayableName(path)) return null;
  return fileAudio(posix.normalize(path));
}
