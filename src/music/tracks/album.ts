import { type AlbumId, albumIdOf } from '../ids.ts';
import { leadArtistOf, splitCredit } from './credits.ts';
import type { TrackDetails } from './track-fields.ts';

export interface Album {
  id: AlbumId;
  name: string;
  /** Those whose album it is. */
  artists: string[];
}

/** An album with what its tracks add up to. */
export interface AlbumListing extends Album {
  tracks: number;
  seconds: number;
  /** Tracks whose length is known. */
  timed: number;
  /** How many tracks have each year. */
  years: [year: number, tracks: number][];
}

type Credits = Pick<TrackDetails, 'albumArtist' | 'artist' | 'artists'>;

/** Whose album a track is on: the album artist where there is one, or else the track's lead artist. */
export const albumArtistsOf = (track: Credits): string[] =>
  track.albumArtist ? splitCredit(track.albumArtist) : [leadArtistOf(track)];

/** An album is a name and its artists. */
export function albumOf(track: Credits & Pick<TrackDetails, 'album'>): Album | null {
  if (track.album === null) return null;
  const artists = albumArtistsOf(track);
  return { id: albumIdOf(track.album, artists), name: track.album, artists };
}

/** The latest, since a compilation is no older than any of its tracks. */
export const yearOf = ({ years }: AlbumListing): number | null =>
  years.length > 0 ? Math.max(...years.map(([year]) => year)) : null;
