import { hash } from 'node:crypto';
import { caseless, fold } from './names.ts';

type Branded<Name extends string> = string & { readonly brand: Name };

export type GuildId = Branded<'guild'>;
export type UserId = Branded<'user'>;
export type InteractionId = Branded<'interaction'>;
/** These seven are UUIDs in lower case. */
export type CatalogId = Branded<'catalog'>;
export type TrackId = Branded<'track'>;
export type PlaylistId = Branded<'playlist'>;
export type EntryId = Branded<'entry'>;
export type ChangeId = Branded<'change'>;
export type StationId = Branded<'station'>;
/** That of its file while it waited for the worker. */
export type UploadId = ChangeId;
/** These three are short hashes of the folded name. */
export type ArtistId = Branded<'artist'>;
export type GenreId = Branded<'genre'>;
export type AlbumId = Branded<'album'>;

/** The playground's server. */
export const PLAYGROUND_GUILD_ID = '1200000000000000100' as GuildId;

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

export const isUuid = (text: string): boolean => UUID.test(text);

export const parseTrackId = (text: string): TrackId | null =>
  isUuid(text) ? (text.toLowerCase() as TrackId) : null;

export const uuidFromHex = (hex: string): string =>
  [hex.slice(0, 8), hex.slice(8, 12), hex.slice(12, 16), hex.slice(16, 20), hex.slice(20, 32)].join('-');

/** A version 8 UUID that depends on the text alone. Stored ids rest on it, so it never changes. */
export function uuidOfText(text: string): string {
  const hex = hash('sha256', text);
  return uuidFromHex(`${hex.slice(0, 12)}8${hex.slice(13, 16)}a${hex.slice(17, 32)}`);
}

/** The id of a track that brings none. Tracks with the same one count as the same recording. */
export function derivedTrackId(track: { artist: string; title: string; album: string | null }): TrackId {
  const fields = [track.artist, track.title, track.album ?? ''].map(caseless);
  return uuidOfText(fields.join('\n')) as TrackId;
}

const shortHash = (folded: string): string => hash('sha256', folded, 'base64url').slice(0, 16);

export const artistIdOf = (artist: string): ArtistId => shortHash(fold(artist)) as ArtistId;
export const genreIdOf = (genre: string): GenreId => shortHash(fold(genre)) as GenreId;

export const albumIdOf = (album: string, artists: string[]): AlbumId =>
  shortHash([album, ...artists].map(fold).join('\n')) as AlbumId;

const DISCORD_EPOCH_MS = 1_420_070_400_000n;
const UUID_EPOCH_MS = -12_219_292_800_000n;

/** An id in Discord's form, for work that no interaction started. */
export function localInteractionId(): InteractionId {
  const random = BigInt(Math.floor(Math.random() * 2 ** 22));
  return (((BigInt(Date.now()) - DISCORD_EPOCH_MS) << 22n) | random).toString() as InteractionId;
}

/** A timeuuid in the order of interactions, then of rows: the same on a retry, and never shared. */
export function timeUuidOf<Id extends PlaylistId | EntryId | ChangeId | CatalogId | StationId>(
  interaction: InteractionId,
  row = 0,
): Id {
  const snowflake = BigInt(interaction);
  const ticks = ((snowflake >> 22n) + DISCORD_EPOCH_MS - UUID_EPOCH_MS) * 10_000n;
  const time = ticks.toString(16).padStart(15, '0');
  // Cassandra compares these last bytes as signed, so each holds seven bits.
  const rest = ((snowflake & 0x3fffffn) << 27n) | BigInt(row);
  const tail = [42n, 35n, 28n, 21n, 14n, 7n, 0n]
    .map((shift) => ((rest >> shift) & 0x7fn).toString(16).padStart(2, '0'))
    .join('');
  return uuidFromHex(`${time.slice(7)}${time.slice(3, 7)}1${time.slice(0, 3)}80${tail}`) as Id;
}

/** Text that sorts timeuuids as Cassandra does. */
export const timeOrderOf = (id: string): string =>
  id.slice(15, 18) + id.slice(9, 13) + id.slice(0, 8) + id.slice(19);

export const timeOf = (id: ChangeId | EntryId): Date =>
  new Date(Number(BigInt(`0x${timeOrderOf(id).slice(0, 15)}`) / 10_000n + UUID_EPOCH_MS));
