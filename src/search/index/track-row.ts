import type { TrackId } from '../../music/ids.ts';
import { linkKeyOf } from '../../music/links/service-links.ts';
import { creditOf } from '../../music/tracks/credits.ts';
import { listedGenres, type Track } from '../../music/tracks/track.ts';
import { Searchable } from '../matching/terms.ts';

/** `artist` is the whole credit, as `creditOf` gives it. */
export type TrackHit = Pick<Track, 'id' | 'artist' | 'title' | 'album' | 'seconds'>;

/** What the index keeps of a track, as JSON. */
export type Row = [
  id: TrackId,
  title: string,
  credit: string,
  seconds: number | null,
  album: string | null,
  artists: string[],
  albumArtist: string | null,
  genres: string[],
  linkKey: string | null,
];

export function rowOf(track: Track): Row {
  const { id, title, seconds, album, artists, albumArtist, musicFile } = track;
  const link = linkKeyOf(musicFile);
  return [id, title, creditOf(track), seconds, album, artists, albumArtist, listedGenres(track), link];
}

export const hitOf = ([id, title, artist, seconds, album]: Row): TrackHit => ({
  id,
  artist,
  title,
  album,
  seconds,
});

export const linkOf = (row: Row): string | null => row[8];

export const entryByName = <T>(item: T, [, title, credit, , , artists]: Row): Searchable<T> =>
  new Searchable(item, title, credit, { lead: artists[0] });

/** The album stands as the title, so that an album that was typed whole ranks first. */
export const entryByAlbum = <T>(item: T, [, title, credit, , album, artists, albumArtist]: Row) =>
  album === null
    ? null
    : new Searchable(item, album, credit, {
        lead: artists[0],
        aliases: albumArtist ? [title, albumArtist] : [title],
      });
