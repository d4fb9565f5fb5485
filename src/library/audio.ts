// A track's `audio` is `file:` and a path within the folder, or `subsonic:` and a song's id.
import { posix, sep } from 'node:path';
import { unescape as percentDecoded } from 'node:querystring';
import type { TrackDetails } from '../music/tracks/track-fields.ts';
import { Refusal } from '../support/errors.ts';
import type { Settings } from '../support/settings.ts';

const FILE = 'file:';
const SUBSONIC = 'subsonic:';
const PLAYABLE = /\.(flac|wav|opus|ogg|oga|m4a|mp3)$/i;
/** An address of any scheme, or a path from the root or from a drive. */
const NOT_RELATIVE = /^(?:[a-z][a-z\d+.-]*:)?\//i;

export const isPlayableName = (name: string): boolean => PLAYABLE.test(name);

export const fileAudio = (path: string): string => FILE + path;
export const subsonicAudio = (id: string): string => SUBSONIC + id;

const after = (prefix: string, audio: string): string | null =>
  audio.startsWith(prefix) ? audio.slice(prefix.length) : null;

export const pathOfAudio = (audio: string): string | null => after(FILE, audio);
export const songIdOfAudio = (audio: string): string | null => after(SUBSONIC, audio);

export const fromAnotherLibrary = (): Refusal =>
  new Refusal('Its audio is from another library. An admin can run /catalog scan.');

/** Judges by the text alone. Whether the file is there, and where its links lead, shows when it is opened. */
function pathWithin(folder: string, musicFile: string): string | null {
  const local = /^file:\/\/(?:localhost)?(?:\/(?=[a-z]:)|(?=\/))(.+)/i.exec(musicFile)?.[1];
  const written = (local ? percentDecoded(local) : musicFile).replaceAll('\\', '/');
  const root = `${folder.replaceAll(sep, '/').replace(/\/$/, '')}/`;
  const path = written.startsWith(root) ? written.slice(root.length) : written;
  if (NOT_RELATIVE.test(path) || path.split('/').includes('..') || !isPlayableName(path)) return null;
  return posix.normalize(path);
}

/** What to ask the library for, or null if the track has nothing that this library could hold. */
export function audioOf(
  { audio, musicFile }: Pick<TrackDetails, 'audio' | 'musicFile'>,
  { MUSIC_DIR, SUBSONIC_URL }: Pick<Settings, 'MUSIC_DIR' | 'SUBSONIC_URL'>,
): string | null {
  if (SUBSONIC_URL) return audio?.startsWith(SUBSONIC) ? audio : null;
  if (!MUSIC_DIR) return null;
  if (audio?.startsWith(FILE)) return audio;
  const path = musicFile && pathWithin(MUSIC_DIR, musicFile);
  return path ? fileAudio(path) : null;
}
