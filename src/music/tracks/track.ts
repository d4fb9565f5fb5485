import type { TrackId } from '../ids.ts';
import { caseless, fold, genreKey, naturalKey } from '../names.ts';
import { type FieldValue, isUnknown, TRACK_FIELDS, type TrackDetails, withFields } from './track-fields.ts';

export interface Track extends TrackDetails {
  id: TrackId;
}

const NO_GENRE = 'No genre';

/** The genres that a track is listed under. */
export const listedGenres = (track: TrackDetails): string[] =>
  track.genres.length > 0 ? track.genres : [NO_GENRE];

/** Keeps the first spelling of each genre. */
export function distinctGenres(genres: string[]): string[] {
  if (genres.length < 2) return genres;
  const keys = genres.map(genreKey);
  return genres.filter((_, index) => keys.indexOf(keys[index] as string) === index);
}

/** Cassandra's limit on a row's key, less the ids that are in it too. */
const MAX_KEY_BYTES = 65_535 - 64;
/** U+FDFA, an Arabic phrase in one character, folds to the most. */
const MAX_FOLDED_BYTES_PER_UNIT = 33;

export const TOO_LONG_TO_STORE = 'too long to store once spelled out';

/** Folded names are keys, and folding spells out ligatures, so a name within its limit can still be too long. */
export function fitsKeys({ artist, title, genres }: TrackDetails): boolean {
  const fits = (name: string) =>
    name.length * MAX_FOLDED_BYTES_PER_UNIT <= MAX_KEY_BYTES ||
    [fold, naturalKey].every((keyOf) => Buffer.byteLength(keyOf(name)) <= MAX_KEY_BYTES);
  return fits(`${artist} ${title}`) && genres.every(fits);
}

/** The order of a list does not count. */
const sameValue = (a: FieldValue, b: FieldValue): boolean =>
  Array.isArray(a) && Array.isArray(b)
    ? a.length === b.length && a.every((item) => b.includes(item))
    : a === b;

export const sameDetails = (a: TrackDetails, b: TrackDetails): boolean =>
  TRACK_FIELDS.every(({ name }) => sameValue(a[name], b[name]));

/** `preferred`, with whatever it leaves unknown taken from `fallback`. */
export function withFallback<T extends TrackDetails>(preferred: T, fallback: TrackDetails): T {
  const known = withoutStale(fallback, preferred);
  return withFields({ ...preferred }, ({ name }) =>
    isUnknown(preferred[name]) ? known[name] : preferred[name],
  );
}

/** The track without its separate artists, if they belong to a credit that is being replaced. */
export const withoutStale = <T extends TrackDetails>(track: T, { artist }: Partial<TrackDetails>): T =>
  track.artists.length > 0 && artist && caseless(artist) !== caseless(track.artist)
    ? { ...track, artists: [] }
    : track;

/** Marks the fields that are absent as unknown. A track that was stored as JSON lacks those added since. */
export const withAllFields = <T extends Partial<TrackDetails>>(known: T): T & TrackDetails =>
  withFields({ ...known }, ({ name }) => known[name]);
