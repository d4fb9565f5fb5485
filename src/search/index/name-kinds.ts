import { type ArtistId, albumIdOf, artistIdOf, type GenreId, genreIdOf } from '../../music/ids.ts';
import { fold, genreKey, naturalKey } from '../../music/names.ts';
import type { Album } from '../../music/tracks/album.ts';
import { Searchable } from '../matching/terms.ts';

export interface Named<Id> {
  id: Id;
  name: string;
}

/** How a `NameTable` reads the text that it keeps for each thing. */
export interface NameKind<T> {
  table: string;
  /** Texts with one key are one thing, and things are listed in order of key. */
  keyOf(text: string): string;
  entryOf<Item>(item: Item, text: string): Searchable<Item>;
  hitOf(text: string): T;
}

/** Sorts before any character of a name, and is in none. */
const BREAK = '\n';

/** Several names as one text. */
export const joinNames = (names: string[]): string => names.join(BREAK);
const splitNames = (text: string) => text.split(BREAK) as [string, ...string[]];

/** `naturalKey` drops leading zeros, but "007" and "7" have different ids. */
const distinctKey = (name: string): string =>
  /0\d/.test(fold(name)) ? `${naturalKey(name)}\t${fold(name)}` : naturalKey(name);

export const ARTISTS: NameKind<Named<ArtistId>> = {
  table: 'artists',
  keyOf: distinctKey,
  entryOf: (item, name) => new Searchable(item, name),
  hitOf: (name) => ({ id: artistIdOf(name), name }),
};

/** The text is an album's name, and then its artists. */
export const ALBUMS: NameKind<Album> = {
  table: 'albums',
  keyOf: (text) => joinNames(splitNames(text).map(distinctKey)),
  entryOf(item, text) {
    const [name, ...artists] = splitNames(text);
    return new Searchable(item, name, artists.join(', '), { lead: artists[0] });
  },
  hitOf(text) {
    const [name, ...artists] = splitNames(text);
    return { id: albumIdOf(name, artists), name, artists };
  },
};

/** The text is a genre's spellings, the commonest first. */
export const GENRES: NameKind<Named<GenreId>> = {
  table: 'genres',
  keyOf: (text) => genreKey(splitNames(text)[0]),
  entryOf(item, text) {
    const [name, ...aliases] = splitNames(text);
    return new Searchable(item, name, '', { aliases });
  },
  hitOf(text) {
    const [name] = splitNames(text);
    return { id: genreIdOf(name), name };
  },
};
