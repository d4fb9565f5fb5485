import type { TrackId } from './ids.ts';
import { fold } from './names.ts';

/** All text is tidied (see `tidy`), and what is unknown is null. */
export interface TrackDetails {
  artist: string;
  title: string;
  album: string | null;
  genres: string[];
  /** A whole number above 0. */
  seconds: number | null;
  /** A web address, or the name of a file. */
  musicFile: string | null;
}

export interface Track extends TrackDetails {
  id: TrackId;
}

export const NO_GENRE = 'No genre';

/** The genres that a track is listed under. */
export const listedGenres = (track: TrackDetails): string[] =>
  track.genres.length > 0 ? track.genres : [NO_GENRE];

/** Keeps the first spelling of each genre. */
export function distinctGenres(genres: string[]): string[] {
  if (genres.length < 2) return genres;
  const keys = genres.map(fold);
  return genres.filter((genre, index) => keys.indexOf(fold(genre)) === index);
}

/** Cassandra's limit on a row's key, less the ids that are in it too. */
const MAX_KEY_BYTES = 65_535 - 64;
/** U+FDFA, an Arabic phrase in one character, folds to the most. */
const MAX_FOLDED_BYTES_PER_UNIT = 33;

export const TOO_LONG_TO_STORE = 'too long to store once spelled out';

/** Folded names are keys, and folding spells out ligatures, so a name within its limit can still be too long. */
export function fitsKeys({ artist, title, genres }: TrackDetails): boolean {
  const fits = (key: string) =>
    key.length * MAX_FOLDED_BYTES_PER_UNIT <= MAX_KEY_BYTES || Buffer.byteLength(fold(key)) <= MAX_KEY_BYTES;
  return fits(`${artist} ${title}`) && genres.every(fits);
}

export function sameDetails(a: TrackDetails, b: TrackDetails): boolean {
  return (
    a.artist === b.artist &&
    a.title === b.title &&
    a.album === b.album &&
    a.seconds === b.seconds &&
    a.musicFile === b.musicFile &&
    a.genres.length === b.genres.length &&
    a.genres.every((genre) => b.genres.includes(genre))
  );
}

/** `preferred`, with whatever it leaves unknown taken from `fallback`. */
export function withFallback<T extends TrackDetails>(preferred: T, fallback: TrackDetails): T {
  return {
    ...preferred,
    album: preferred.album ?? fallback.album,
    genres: preferred.genres.length > 0 ? preferred.genres : fallback.genres,
    seconds: preferred.seconds ?? fallback.seconds,
    musicFile: preferred.musicFile ?? fallback.musicFile,
  };
}
