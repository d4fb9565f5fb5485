import { type ArtistId, albumIdOf, artistIdOf, type GenreId, genreIdOf } from '../../music/ids.ts';
import { compareText, fold, genreKey, naturalKey } from '../../music/names.ts';
import { type Album, albumArtistsOf } from '../../music/tracks/album.ts';
import { artistsOf } from '../../music/tracks/credits.ts';
import { Searchable } from '../matching/terms.ts';
import type { Row } from './track-row.ts';

export interface Named<Id> {
  id: Id;
  name: string;
}

/** The ways in which one thing is written, the first seen first. */
export type Spellings = [spelling: string, tracks: number][];

/** What a `NameTable` needs to know of the things that it lists. */
export interface NameKind<T> {
  spellingsIn(track: Row): string[];
  /** Spellings with one key are one thing, and things are listed in order of key. */
  keyOf(spelling: string): string;
  /** The text by which a thing is found and shown. */
  textOf(spellings: Spellings): string;
  entryOf<Item>(item: Item, text: string): Searchable<Item>;
  hitOf(text: string): T;
}

/** Sorts before any character of a name, and is in none. */
const BREAK = '\n';

/** Several names as one text. */
const joinNames = (names: string[]): string => names.join(BREAK);
const splitNames = (text: string) => text.split(BREAK) as [string, ...string[]];

const MAX_SPELLINGS_SEARCHED = 8;

export const firstSeen = (spellings: Spellings): string => spellings[0]?.[0] ?? '';

/** `naturalKey` drops leading zeros, but "007" and "7" have different ids. */
const distinctKey = (name: string): string =>
  /0\d/.test(fold(name)) ? `${naturalKey(name)}\t${fold(name)}` : naturalKey(name);

export const ARTISTS: NameKind<Named<ArtistId>> = {
  spellingsIn: ([, , artist, , , artists]) => artistsOf({ artist, artists }),
  keyOf: distinctKey,
  textOf: firstSeen,
  entryOf: (item, name) => new Searchable(item, name),
  hitOf: (name) => ({ id: artistIdOf(name), name }),
};

/** The text is an album's name, and then its artists. */
export const ALBUMS: NameKind<Album> = {
  spellingsIn: ([, , artist, , album, artists, albumArtist]) =>
    album === null ? [] : [joinNames([album, ...albumArtistsOf({ artist, artists, albumArtist })])],
  textOf: firstSeen,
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
  spellingsIn: ([, , , , , , , genres]) => genres,
  keyOf: genreKey,
  textOf(spellings) {
    const ranked = spellings.toSorted((a, b) => b[1] - a[1] || compareText(a[0], b[0]));
    return joinNames(ranked.slice(0, MAX_SPELLINGS_SEARCHED).map(([name]) => name));
  },
  entryOf(item, text) {
    const [name, ...aliases] = splitNames(text);
    return new Searchable(item, name, '', { aliases });
  },
  hitOf(text) {
    const [name] = splitNames(text);
    return { id: genreIdOf(name), name };
  },
};
