import { fold } from '../music/names.ts';
import { isVersionNote } from '../music/tracks/title-notes.ts';
import { isVarious, splitAtDash, VARIOUS_ARTISTS } from './cells/names.ts';
import { clean } from './cells/row.ts';

/** What a path says of a track. Text is clean, and empty where it says nothing. */
export interface PathNames {
  artist: string;
  title: string;
  album: string;
  albumArtist: string;
  year: string;
  disc: string;
  trackNumber: string;
}

const EXTENSION = /\.[a-z\d]{2,4}$/i;
const DISC_FOLDER = /^(?:cd|dis[ck]|disque|disco|диск)[ _-]?(\d{1,2})(?![\p{L}\d])/iu;
/** After a dash in an album's own name, as in "Harbour - Deluxe Edition". */
const EDITION =
  /\b(edition|deluxe|anniversary|best of|greatest hits|collection|soundtrack|ost|ep|single|vol(ume)?|(cd|dis[ck]) ?\d+)\b/i;
/** What rippers call the one file of a whole disc. */
const IMAGE = /^(cd)? ?image$|^range$/i;
const YEAR = String.raw`((?:19|20)\d\d)`;
const YEAR_FIRST = new RegExp(String.raw`^(?:${YEAR} -|[([]${YEAR}[)\]](?: -)?) (.+)`);
const YEAR_LAST = new RegExp(String.raw`(.+) [([]${YEAR}[)\]]$`);
/** "1-02 ", "2. ", "2 - " and "02 " are numbers anywhere. */
const NUMBER =
  /^(?:(\d{1,2})-(?=\d\d\D))?(\d{1,3})(?:\. | - |\) |(?<=-\d\d|\b0\d+)[ .-]|(?<=\d\d)[.-](?=\p{L}))(.+)/u;
/** "12 " is one only in an album's folder, for the sake of "99 Luftballons". */
const BARE_NUMBER = /^()(\d\d) (.+)/;

const spaced = (name: string): string => clean(name.includes(' ') ? name : name.replaceAll('_', ' '));

export const discOfFolder = (name: string): number | null => Number(DISC_FOLDER.exec(name)?.[1]) || null;

function withoutYear(folder: string): { album: string; year: string } {
  const [first, last] = [YEAR_FIRST.exec(folder), YEAR_LAST.exec(folder)];
  return { album: first?.[3] ?? last?.[1] ?? folder, year: first?.[1] ?? first?.[2] ?? last?.[2] ?? '' };
}

/** `Artist/Album`, `Artist - Album` or `Artist`, innermost first. */
function readFolders([inner = '', outer = '']: string[]) {
  const named = YEAR_FIRST.test(inner) ? null : splitAtDash(inner);
  const isEdition = named && (isVersionNote(named.title) || EDITION.test(named.title) || isVarious(outer));
  if (named && (!outer || fold(outer) === fold(named.artist) || !isEdition))
    return { artist: named.artist, ...withoutYear(named.title) };
  return outer ? { artist: outer, ...withoutYear(inner) } : { artist: inner, album: '', year: '' };
}

function without(prefix: string, name: string): string {
  const parts = splitAtDash(name);
  return parts?.title && fold(parts.artist) === fold(prefix) ? parts.title : name;
}

/** Reads `Artist/Album/01 Title.mp3` and its usual variants. The path is relative, with either kind of slash. */
export function namesFromPath(path: string): PathNames {
  const [file = '', ...parents] = path.split(/[/\\]/).reverse();
  const folders = parents.map(spaced).filter((name) => name !== '' && name !== '.');
  const discFolder = discOfFolder(folders[0] ?? '');
  const folder = readFolders(folders.slice(discFolder ? 1 : 0));

  const whole = spaced(file.replace(EXTENSION, ''));
  const own = without(folder.artist, whole);
  // In "Artist - Album - 01 - Title". A title may also begin with the album's name.
  const name = NUMBER.test(without(folder.album, own)) ? without(folder.album, own) : own;
  const numbered = NUMBER.exec(name) ?? (folder.album ? BARE_NUMBER.exec(name) : null);
  const [, disc, trackNumber = '', rest = name] = numbered ?? [];
  const title = IMAGE.test(whole) && folder.album ? folder.album : without(folder.artist, rest.trim());
  const names = { ...folder, title, albumArtist: '', disc: disc || `${discFolder ?? ''}`, trackNumber };

  const isCompilation = isVarious(folder.artist);
  const repeatsArtist = own !== whole || title !== rest.trim();
  // A numbered file of an album keeps its dash, as in "03 Night Tram - Live".
  const isAlbumTrack = numbered && folder.album && !isCompilation;
  const credited = repeatsArtist || isAlbumTrack ? null : splitAtDash(title);
  if (!credited?.artist || !credited.title) return names;
  if (isCompilation && folder.album) return { ...names, ...credited, albumArtist: VARIOUS_ARTISTS };
  return { ...names, ...credited, album: '', year: '' };
}
