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

export const TRACK_COLUMNS = 'track_id, artist, track, album, genres, track_length_in_seconds, music_file';
export const TRACK_MARKERS = '?, ?, ?, ?, ?, ?, ?';

export interface TrackRow {
  track_id: types.Uuid;
  artist: string;
  track: string;
  album: string | null;
  genres: string[] | null;
  track_length_in_seconds: number | null;
  music_file: string | null;
}

export const trackFromRow = (row: TrackRow): Track => ({
  id: row.track_id.toString() as TrackId,
  artist: row.artist,
  title: row.track,
  album: row.album,
  genres: row.genres ?? [],
  seconds: row.track_length_in_seconds,
  musicFile: row.music_file,
});

/** The driver passes bytes through, which spares it parsing one id for each table. */
export const uuidBytes = (id: string): Buffer => Buffer.from(id.replaceAll('-', ''), 'hex');

/** A null would leave a tombstone, so it is written only over a value; undefined leaves the cell unset. */
const cell = <T>(value: T | null, previous: T | null | undefined) =>
  value ?? (previous === null || previous === undefined ? undefined : null);

/** Values for `TRACK_COLUMNS`. */
export const trackValues = (track: Track, previous: Track | null = null): unknown[] => [
  uuidBytes(track.id),
  Buffer.from(track.artist),
  Buffer.from(track.title),
  cell(track.album, previous?.album),
  track.genres,
  cell(track.seconds, previous?.seconds),
  cell(track.musicFile, previous?.musicFile),
];
