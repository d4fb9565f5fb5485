import type { types } from 'cassandra-driver';
import type { ArtistId, TrackId } from '../music/ids.ts';
import type { Track } from '../music/track.ts';

/** Rows share a partition so that they can share a batch. Stored keys rest on this number. */
export const BUCKETS = 64;

export const ALL_BUCKETS = Array.from({ length: BUCKETS }, (_, bucket) => bucket);

/** Mixes every character, since a file's own ids may differ in only a few. */
export function bucketOf(id: TrackId | ArtistId): number {
  let mixed = 0;
  for (let index = 0; index < id.length; index++) mixed = (mixed * 31 + id.charCodeAt(index)) % 65_521;
  return mixed % BUCKETS;
}

export const TRACK_COLUMNS = 'track_id, details';

/** The fields of the type `track_details`, which `playlist_tracks` has as columns. */
export interface DetailsRow {
  artist: string;
  track: string;
  album: string | null;
  genres: string[] | null;
  track_length_in_seconds: number | null;
  music_file: string | null;
}

export interface TrackRow {
  track_id: types.Uuid;
  details: DetailsRow;
}

export const trackFromRow = ({ track_id: id, details }: TrackRow): Track => ({
  id: id.toString() as TrackId,
  artist: details.artist,
  title: details.track,
  album: details.album,
  genres: details.genres ?? [],
  seconds: details.track_length_in_seconds,
  musicFile: details.music_file,
});

/** The driver passes bytes through, which spares it encoding a track once for each table. */
export const uuidBytes = (id: string): Buffer => Buffer.from(id.replaceAll('-', ''), 'hex');

const NULL_LENGTH = -1;
const sizeOf = (text: string | null): number => 4 + (text === null ? 0 : Buffer.byteLength(text));

/** A `track_details` as the native protocol has it: each field's length, then its bytes. */
export function detailsBytes({ artist, title, album, genres, seconds, musicFile }: Track): Buffer {
  const listSize = genres.reduce((size, genre) => size + sizeOf(genre), 4);
  const bytes = Buffer.allocUnsafe(
    sizeOf(artist) +
      sizeOf(title) +
      sizeOf(album) +
      4 +
      listSize +
      (seconds === null ? 4 : 8) +
      sizeOf(musicFile),
  );
  let at = 0;
  const int = (value: number) => {
    at = bytes.writeInt32BE(value, at);
  };
  const text = (value: string | null) => {
    const length = value === null ? NULL_LENGTH : bytes.write(value, at + 4);
    int(length);
    at += Math.max(0, length);
  };
  text(artist);
  text(title);
  text(album);
  int(listSize);
  int(genres.length);
  for (const genre of genres) text(genre);
  int(seconds === null ? NULL_LENGTH : 4);
  if (seconds !== null) int(seconds);
  text(musicFile);
  return bytes;
}
