import { type GenreId, genreIdOf } from './ids.ts';
import { fold, genreKey, withSortableNumbers } from './names.ts';
import { type Album, albumOf } from './tracks/album.ts';
import { artistsOf } from './tracks/credits.ts';
import { distinctGenres, listedGenres } from './tracks/track.ts';
import type { TrackDetails } from './tracks/track-fields.ts';

/** The rules by which a catalogue's tracks are filed and sorted. A catalogue keeps those that built it. */
export interface CatalogLayout {
  version: number;
  artistsOf(track: TrackDetails): string[];
  genresOf(track: TrackDetails): string[];
  albumOf(track: TrackDetails): Album | null;
  genreKey(genre: string): string;
  /** Of the partition that holds a genre's tracks. */
  genreId(genre: string): GenreId;
  sortKey(folded: string): string;
}

/** A credit is one artist, numbers sort as text, and there are no albums. */
const FIRST_LAYOUT: CatalogLayout = {
  version: 1,
  artistsOf: ({ artist }) => [artist],
  genresOf: listedGenres,
  albumOf: () => null,
  genreKey: fold,
  genreId: genreIdOf,
  sortKey: (folded) => folded,
};

/** An id follows every sort key, so cutting it loses only the order of names that agree this far. */
const MAX_SORT_KEY_LENGTH = 500;

export const CURRENT_LAYOUT: CatalogLayout = {
  version: 2,
  artistsOf,
  genresOf: (track) => distinctGenres(listedGenres(track)),
  albumOf,
  genreKey,
  genreId: (genre) => genreIdOf(genreKey(genre)),
  sortKey: (folded) => withSortableNumbers(folded).slice(0, MAX_SORT_KEY_LENGTH),
};

export function layoutOfVersion(version: number): CatalogLayout {
  const layout = [FIRST_LAYOUT, CURRENT_LAYOUT].find((known) => known.version === version);
  if (!layout) throw new Error(`A catalogue has layout ${version}, which only a later release can read.`);
  return layout;
}
