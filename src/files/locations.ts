// Prepares a playlist's locations, which may be absolute or URIs, for the rule in `path-names.ts`.

import { unescape as percentDecoded } from 'node:querystring';
import { isVersionNote } from '../music/tracks/title-notes.ts';
import { isVarious, splitAtDash } from './cells/names.ts';
import { clean } from './cells/row.ts';
import { namesFromPath, type PathNames } from './path-names.ts';

export const AUDIO_FILE = /\.(mp3|m4[abp]|flac|ogg|oga|opus|wav|aiff?|aac|wma|ape|mp4|wv|mpc|dsf)$/i;
/** Folders in which collections are kept. Neither they nor those above them name an artist. */
const ROOT =
  /^(\.*|~|\w:|(my |itunes )?(music|m[uú]sica|musi[kc]|musique|muziek|музыка|media)|mp3s?|flac|audio|songs|tracks|library|downloads?|desktop|documents|playlists?|new folder|sdcard|unknown( artist| album)?)$/i;
const HOME = /^(users|home|volumes|mnt|storage|emulated)$/i;

function relativePath(location: string): string[] {
  const isEncoded = /^\w+:\/\//.test(location) || (!location.includes(' ') && /%[\da-f]{2}/i.test(location));
  const parts = (isEncoded ? clean(percentDecoded(location)) : location).split(/[/\\]/);
  const folders = /^(?!file)\w+:\/\//i.test(location) ? [] : parts.slice(0, -1);
  const root = folders.findLastIndex(
    (name, index) => ROOT.test(name) || HOME.test(name) || HOME.test(folders[index - 1] ?? ''),
  );
  return [...folders.slice(root + 1), parts.at(-1) ?? ''];
}

/** A folder called "Artist - Album" may lie in any other. */
function isNamedAlbum(folder: string, parent: string): boolean {
  const { artist = '', title = '' } = splitAtDash(folder) ?? {};
  const isPart = isVersionNote(title) || /^(vol(ume)?|dis[ck]|cd|the best|best of)\b/i.test(title);
  return /^(?!\W*(\d{4}|cd ?\d|dis[ck] ?\d))./i.test(artist) && !isPart && !folder.includes(parent);
}

export const folderOf = (location: string): string => location.replace(/[^/\\]*$/, '');

interface LocationNames extends PathNames {
  /** Only a folder names the artist, and nothing shows that it is an artist's. */
  isGuess: boolean;
}

/**
 * Null where the location names no artist. A playlist draws on any folders, so "01 A - B" credits A,
 * unless B is a note or the folder is known to be an album.
 */
export function namesFromLocation(location: string, isAlbumFolder = false): LocationNames | null {
  if (!AUDIO_FILE.test(location)) return null;
  const full = relativePath(location);
  const path = isNamedAlbum(full.at(-2) ?? '', full.at(-3) ?? '') ? full.slice(-2) : full;
  const [whole, own] = [namesFromPath(path.join('/')), namesFromPath(path.at(-1) ?? '')];
  const rest = splitAtDash(whole.title)?.title;
  const isCredited = rest && own.title === rest && !isAlbumFolder && !isVersionNote(rest);
  const names = isCredited ? own : whole;
  if (!names.artist || !names.title || isVarious(names.artist)) return null;
  return { ...names, isGuess: names.artist !== own.artist && !(names.album && names.trackNumber) };
}
