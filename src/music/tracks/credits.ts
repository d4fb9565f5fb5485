import { fold } from '../names.ts';
import type { TrackDetails } from './track-fields.ts';

export type Credited = Pick<TrackDetails, 'artist' | 'artists'>;

/** For a file or a link that names none. */
export const UNKNOWN_ARTIST = 'Unknown artist';

/** Each one costs a row for each of their tracks. */
export const MAX_ARTISTS_PER_TRACK = 20;

const MAY_SPLIT = /;|f(?:ea)?t\.|featuring/i;
const GUESTS_IN_BRACKETS = /(?<=\S) ?[([](?:feat\.|ft\.|featuring ) ?([^()[\]]+)[)\]]/gi;
const SEPARATOR = /;|,? (?:feat\.|ft\.|featuring )(?= ?\S)/i;

/** The same names, without repeats. */
export function distinctArtists(names: string[]): string[] {
  const byKey = new Map<string, string>();
  for (const name of names) if (name && !byKey.has(fold(name))) byKey.set(fold(name), name);
  return [...byKey.values()].slice(0, MAX_ARTISTS_PER_TRACK);
}

/** Never at a comma, "&" or "and", since "Earth, Wind & Fire" is one. Stored rows rest on these rules. */
export function splitCredit(credit: string): string[] {
  if (!MAY_SPLIT.test(credit)) return [credit];
  const parts = credit.replace(GUESTS_IN_BRACKETS, ';$1;').split(SEPARATOR);
  const names = distinctArtists(parts.map((name) => name.trim()));
  return names.length > 0 ? names : [credit];
}

/** Whom a track is filed under, the lead artist first. */
export const artistsOf = ({ artist, artists }: Credited): string[] =>
  artists.length > 0 ? artists : splitCredit(artist);

export const leadArtistOf = (track: Credited): string => artistsOf(track)[0] as string;

/** The credit as written, and after it any artists that the file gave in columns of their own. */
export function creditOf({ artist, artists }: Credited): string {
  if (artists.length === 0) return artist;
  const written = fold(artist);
  return [artist, ...artists.filter((name) => !written.includes(fold(name)))].join(', ');
}
