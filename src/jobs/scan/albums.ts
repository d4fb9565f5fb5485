// What only a whole folder tells of its albums: whose they are, their discs and their order.
import { posix } from 'node:path';
import { VARIOUS_ARTISTS } from '../../files/cells/names.ts';
import { clean } from '../../files/cells/row.ts';
import { discOfFolder } from '../../files/path-names.ts';
import type { Tags } from '../../library/source.ts';
import { fold } from '../../music/names.ts';
import { leadArtistOf } from '../../music/tracks/credits.ts';
import { titleSenseOf } from '../../music/tracks/song-keys.ts';
import { append } from '../../support/lists.ts';
import type { TaggedFile } from './old-code-pages.ts';

const discOf = (path: string): number | null => discOfFolder(posix.basename(posix.dirname(path)));

/** The file's folder, or the one above its disc's. */
export const albumFolderOf = (path: string): string =>
  posix.dirname(discOf(path) ? posix.dirname(path) : path);

const leadOf = ({ artist = '', artists = [] }: Tags): string =>
  leadArtistOf({ artist: artists[0] ?? artist, artists: [] });
const placeOf = ({ disc, trackNumber }: Tags): string | null =>
  trackNumber ? `${disc ?? 1}.${trackNumber}` : null;

function groupsOf(all: Tags[], keyOf: (tags: Tags) => string): Tags[][] {
  const groups = new Map<string, Tags[]>();
  for (const tags of all) append(groups, fold(keyOf(tags)), tags);
  return [...groups.values()];
}

function numberVinyl(album: Tags[]): void {
  const numbers = [...new Set(album.flatMap(({ vinylNumber }) => vinylNumber ?? []))];
  numbers.sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  for (const tags of album) if (tags.vinylNumber) tags.trackNumber = numbers.indexOf(tags.vinylNumber) + 1;
}

/** Two artists' "Greatest Hits" stay apart: they repeat their numbers, or lie among other files. */
function creditCompilation(album: Tags[], filesInFolder: number): void {
  const [main = [], ...others] = groupsOf(album, leadOf).sort((a, b) => b.length - a.length);
  if (others.length === 0 || album.some((tags) => tags.albumArtist || tags.isCompilation || !tags.artist))
    return;
  const places = groupsOf(album, (tags) => `${placeOf(tags)}`).filter(([tags]) => tags && placeOf(tags));
  if (album.length <= filesInFolder / 2 || places.some((group) => groupsOf(group, leadOf).length > 1)) return;
  const albumArtist = main[0] && main.length > album.length / 2 ? leadOf(main[0]) : VARIOUS_ARTISTS;
  for (const tags of album) tags.albumArtist = albumArtist;
}

interface Edition {
  folder: string;
  albumId: string | undefined;
  year: number | null;
  /** The title at each disc and number. */
  titles: Map<string, string>;
  suffix: string;
}

/** Neither is a copy of the other: their ids say so, or half of the places that both have hold other songs. */
function differ(a: Edition, b: Edition): boolean {
  if (a.folder === b.folder) return false;
  if (a.albumId && b.albumId) return a.albumId !== b.albumId;
  const shared = [...a.titles].filter(([place]) => b.titles.has(place));
  const others = shared.filter(([place, title]) => b.titles.get(place) !== title);
  return others.length > 0 && others.length >= shared.length / 2;
}

/** Completes the tags of a library, folder by folder. */
export class AlbumFinder {
  readonly #editions = new Map<string, Edition[]>();

  /** Changes the tags in place. The files share their `albumFolderOf`. */
  settle(files: TaggedFile[]): void {
    for (const { path, tags } of files) tags.disc ||= discOf(path);
    const named = files.flatMap(({ tags }) => (tags.album ? tags : []));
    for (const album of groupsOf(named, (tags) => tags.album ?? '')) {
      numberVinyl(album);
      creditCompilation(album, files.length);
    }
    const keyOf = (tags: Tags) =>
      `${tags.album}\n${tags.albumArtist || (tags.isCompilation ? VARIOUS_ARTISTS : leadOf(tags))}`;
    for (const album of groupsOf(named, keyOf)) {
      const suffix = this.#suffixOf(fold(keyOf(album[0] ?? {})), albumFolderOf(files[0]?.path ?? ''), album);
      for (const tags of album) tags.album += suffix;
    }
  }

  /** An album is known by its name and artist, so a second one of both gets its year, or else its folder, added. */
  #suffixOf(key: string, folder: string, album: Tags[]): string {
    const titles = new Map<string, string>();
    for (const tags of album) {
      const place = placeOf(tags);
      if (place) titles.set(place, titleSenseOf(tags.title ?? '', () => false).possibleKeys.at(-1) ?? '');
    }
    const edition = { folder, albumId: album[0]?.albumId, year: album[0]?.year ?? null, titles, suffix: '' };
    const earlier = this.#editions.get(key) ?? [];
    const same = earlier.find((other) => !differ(edition, other));
    if (same) return same.suffix;
    const isYearNew = edition.year && earlier.every(({ year }) => year !== edition.year);
    if (earlier.length > 0) edition.suffix = ` (${isYearNew ? edition.year : clean(posix.basename(folder))})`;
    append(this.#editions, key, edition);
    return edition.suffix;
  }
}
