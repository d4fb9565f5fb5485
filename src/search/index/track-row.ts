import { type TrackId, uuidFromHex } from '../../music/ids.ts';
import { creditOf } from '../../music/tracks/credits.ts';
import { listedGenres, type Track } from '../../music/tracks/track.ts';
import { Searchable } from '../matching/terms.ts';

/** `artist` is the whole credit, as `creditOf` gives it. */
export type TrackHit = Pick<Track, 'id' | 'artist' | 'title' | 'album' | 'seconds'>;

/** What says under which artists, album and genres a track is listed. */
export type Listed = Pick<Track, 'artist' | 'artists' | 'album' | 'albumArtist' | 'genres'>;

/** What the index keeps of a track. The last three are left out where they are unknown, to save memory. */
export type Details = [
  title: string,
  credit: string,
  seconds: number | null,
  genres: string[],
  album?: string | null,
  artists?: string[],
  albumArtist?: string | null,
];
export type Row = [row: number, hexId: string, details: Details];

export function detailsOf(track: Track): Details {
  const details: Details = [track.title, creditOf(track), track.seconds, listedGenres(track)];
  if (track.artists.length > 0 || track.albumArtist)
    details.push(track.album, track.artists, track.albumArtist);
  else if (track.album !== null) details.push(track.album);
  return details;
}

export function listedOf(details: Details): Listed {
  const [, artist, , genres, album = null, artists = [], albumArtist = null] = details;
  return { artist, artists, album, albumArtist, genres };
}

export function hitOf([, hexId, [title, artist, seconds, , album = null]]: Row): TrackHit {
  return { id: uuidFromHex(hexId) as TrackId, artist, title, album, seconds };
}

export type EntryOf = <T>(item: T, details: Details) => Searchable<T>;

export const entryByName: EntryOf = (item, [title, credit, , , , artists]) =>
  new Searchable(item, title, credit, artists && { lead: artists[0] });

/** The album stands as the title, so that an album that was typed whole ranks first. */
export const entryByAlbum: EntryOf = (item, [title, credit, , , album, artists, albumArtist]) =>
  new Searchable(item, album ?? '', credit, {
    lead: artists?.[0],
    aliases: albumArtist ? [title, albumArtist] : [title],
  });

export const hasAlbum = ([, , [, , , , album = null]]: Row): boolean => album !== null;
