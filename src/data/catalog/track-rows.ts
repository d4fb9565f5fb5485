import type { types } from 'cassandra-driver';
import type { AlbumId, ArtistId, TrackId } from '../../music/ids.ts';
import type { Track } from '../../music/tracks/track.ts';
import { type FieldValue, isUnknown, valuesOf, withFields } from '../../music/tracks/track-fields.ts';

/** Rows share a partition so that they can share a batch. Stored keys rest on this number. */
const BUCKETS = 64;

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

/** The driver passes bytes through, which spares it encoding a track once for each table. */
export const uuidBytes = (id: string): Buffer => Buffer.from(id.replaceAll('-', ''), 'hex');

const NULL_LENGTH = -1;
const INT_BYTES = 4;

function sizeOf(value: FieldValue): number {
  if (value === null) return INT_BYTES;
  if (typeof value === 'string') return INT_BYTES + Buffer.byteLength(value);
  return 2 * INT_BYTES + (typeof value === 'number' ? 0 : value.reduce((sum, item) => sum + sizeOf(item), 0));
}

/** Writes the value's length and then its bytes, and returns where they end. A list begins with its count. */
function writeValue(bytes: Buffer, at: number, value: FieldValue): number {
  if (value === null) return bytes.writeInt32BE(NULL_LENGTH, at);
  const start = at + INT_BYTES;
  let end: number;
  if (typeof value === 'string') end = start + bytes.write(value, start);
  else if (typeof value === 'number') end = bytes.writeInt32BE(value, start);
  else
    end = value.reduce(
      (next, item) => writeValue(bytes, next, item),
      bytes.writeInt32BE(value.length, start),
    );
  bytes.writeInt32BE(end - start, at);
  return end;
}

/**
 * A `track_details` as the native protocol has it, which lets unknown fields at the end be left out.
 * The driver would encode it anew for each table.
 */
export function detailsBytes(track: Track): Buffer {
  const values = valuesOf(track).map((value) => (isUnknown(value) ? null : value));
  const bytes = Buffer.allocUnsafe(values.reduce((sum: number, value) => sum + sizeOf(value), 0));
  values.reduce((at: number, value) => writeValue(bytes, at, value), 0);
  return bytes;
}
