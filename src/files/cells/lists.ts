import { tidy } from '../../music/names.ts';
import { distinctGenres } from '../../music/tracks/track.ts';

const NOTHING = /^(#?n\/?a|nan|null|none|undefined|\\n|set\(\)|character\(0\)|\[\]|\{\}|[-–—?]+|)$/i;

/** How spreadsheets, R, Python and SQL write a missing value. */
export const meansNothing = (text: string): boolean => NOTHING.test(text);

const ITEM = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`;
const QUOTED_LIST = new RegExp(String.raw`^(?:[[{]|c\() ?(?:${ITEM})(?:, ?(?:${ITEM}))* ?[\]})]$`);
const ITEMS = new RegExp(ITEM, 'g');

const unescaped = (text: string): string =>
  text.replace(
    /\\(?:u([\da-f]{4})|x([\da-f]{2})|(.))/gi,
    (_, wide?: string, narrow?: string, plain?: string) =>
      plain === undefined ? String.fromCharCode(Number.parseInt(wide ?? narrow ?? '', 16)) : plain,
  );

/** The items of a list as JSON, Python or R write it, or null for other text. */
export function quotedList(text: string): string[] | null {
  if (!QUOTED_LIST.test(text)) return null;
  return (text.match(ITEMS) ?? []).map((item) => tidy(unescaped(item.slice(1, -1)))).filter(Boolean);
}

const ONE_PLAIN_GENRE = /^\w+(?:[ &/-]+\w+)*$/;

/** A slash separates nothing: "R&B/Soul" is one genre. */
export function splitGenres(text: string): string[] {
  if (meansNothing(text)) return [];
  if (ONE_PLAIN_GENRE.test(text)) return [text];
  return (
    quotedList(text) ??
    text
      .replace(/^\[([^[\]]*)\]$/, '$1')
      .split(/[,;|，、；]|\\\\/)
      .map((genre) => genre.trim())
      .filter((genre) => !meansNothing(genre))
  );
}

/** A plain list where that reads back the same, else JSON. */
export function joinGenres(genres: string[]): string {
  const plain = genres.join(', ');
  const json = JSON.stringify(genres);
  return JSON.stringify(distinctGenres(splitGenres(plain))) === json ? plain : json;
}
