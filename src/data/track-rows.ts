import type { types } from 'cassandra-driver';
import type { AlbumId, ArtistId, TrackId } from '../music/ids.ts';
import type { Track } from '../music/track.ts';
import { type FieldValue, isUnknown, valuesOf, withFields } from '../music/track-fields.ts';
import { roomForAll, writeValues } from './protocol-values.ts';

/** Rows share a partition so that they can share a batch. Stored keys rest on this number. */
export const BUCKETS = 64;

export const ALL_BUCKETS = Array.from({ length: BUCKETS }, (_, bucket) => bucket);

/** Mixes every character, since a file's own ids may differ in only a few. */
export function bucketOf(id: TrackId | ArtistId | AlbumId): number {
  let mixed = 0;
  for (let index = 0; index < id.length; index++) mixed = (mixed * 31 + id.charCodeAt(index)) % 65_521;
  return mixed % BUCKETS;
}

export const TRACK_COLUMNS = 'track_id, details';

/** The fields of the type `track_details`, which `playlist_tracks` has as columns. */
export type DetailsRow = Record<string, unknown>;

export interface TrackRow {
  track_id: types.Uuid;
  details: DetailsRow;
}

export const trackFromRow = ({ track_id: id, details }: TrackRow): Track =>
  withFields({ id: id.toString() as TrackId }, ({ column }) => details[column] as FieldValue);

export const uuidBytes = (id: string): Buffer => Buffer.from(id.replaceAll('-', ''), 'hex');

/**
 * A `track_details` as the native protocol has it, which lets unknown fields at the end be left out.
 * The driver would encode it anew for each table.
 */
export function detailsBytes(track: Track): Buffer {
  const values = valuesOf(track).map((value) => (isUnknown(value) ? null : value));
  const bytes = Buffer.allocUnsafe(roomForAll(values));
  return bytes.subarray(0, writeValues(bytes, 0, values));
}
