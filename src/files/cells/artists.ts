import { distinctArtists, splitCredit } from '../../music/tracks/credits.ts';
import { quotedList } from './lists.ts';

/** Exportify writes ", " between artists, and a comma within a name as `\,`. */
export const UNESCAPED_COMMA = /(?<!\\),/;
/** exportify.net writes a bare comma and escapes nothing, but a name's own has a space or thousands after it. */
export const TIGHT_COMMA = /(?<!\\),(?! |$|(?<=\d,)\d{3}(?!\d))/;

export const unescapeCommas = (text: string): string => text.replaceAll('\\,', ',');

export const splitNames = (text: string, separator: RegExp): string[] =>
  text
    .split(separator)
    .map((name) => unescapeCommas(name).trim())
    .filter(Boolean);

/** As many names as there are ids, or none if no separator gives that many. */
export function splitByIds(text: string, ids: string): string[] {
  const count = ids.split(/[,;]/).length;
  if (count === 1) return [];
  const ways = [/;/, TIGHT_COMMA, UNESCAPED_COMMA].map((separator) => splitNames(text, separator));
  return ways.find((names) => names.length === count) ?? [];
}

/** A track's `artists`: none where the credit alone gives the same. */
export function separateArtists(credit: string, listed: string[]): string[] {
  const names = distinctArtists(listed.flatMap(splitCredit));
  return names.join('\n') === splitCredit(credit).join('\n') ? [] : names;
}

/** Reads the list in our own export. */
export const splitArtists = (text: string): string[] =>
  distinctArtists(quotedList(text) ?? text.split(';').map((name) => name.trim()));

/** A plain list where that reads back the same, else JSON. */
export function joinArtists(artists: string[]): string {
  const plain = artists.join('; ');
  const json = JSON.stringify(artists);
  return JSON.stringify(splitArtists(plain)) === json ? plain : json;
}
