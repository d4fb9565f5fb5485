import type { Word } from '../matching/query.ts';
import { isUnspaced } from '../matching/terms.ts';

/** Unspaced text is indexed as the run of this many characters that starts at each of its characters. */
const GRAM = 3;
const MAX_GRAMS_ASKED = 8;
/** FTS5 keeps a list for each start up to this length; for a longer one it merges whole lists. */
export const INDEXED_STARTS = [1, 2, 3, 4];
const TO_FULL_WIDTH = 0xfee0;

/** FTS5 would cut at ASCII punctuation or read it as syntax, so it never sees any. */
const token = (term: string): string =>
  term
    .toWellFormed()
    .replace(/[!-/:-@[-`{-~]/g, (mark) => String.fromCharCode(mark.charCodeAt(0) + TO_FULL_WIDTH));

function gramsOf(text: string): string[] {
  const letters = [...text];
  return letters.map((_, at) => letters.slice(at, at + GRAM).join(''));
}

/** What FTS5 indexes for these terms. */
export const documentOf = (terms: string): string =>
  /^[a-z\d ]*$/.test(terms)
    ? terms
    : token(terms.replace(/[^ ]+/g, (term) => (isUnspaced(term) ? gramsOf(term).join(' ') : term)));

export const allOf = (expressions: string[]): string => `(${expressions.join(' AND ')})`;
export const anyOf = (expressions: string[]): string => `(${expressions.join(' OR ')})`;
export const wholly = (text: string): string => `"${token(text)}"`;
export const starting = (text: string): string => `${wholly(text)}*`;
export const roughly = (text: string): string => starting([...text].slice(0, INDEXED_STARTS.length).join(''));

export function containing(unspaced: string): string {
  const grams = gramsOf(unspaced);
  if (grams.length < GRAM) return starting(unspaced);
  return allOf(grams.slice(0, Math.min(grams.length - GRAM + 1, MAX_GRAMS_ASKED)).map(wholly));
}

/** Finds the word in a form: `starting`, `wholly` or `roughly`. */
export function expressionOf({ text, parts, unspaced }: Word, form = starting): string {
  if (unspaced) return containing(text);
  if (parts.length === 0) return form(text);
  return anyOf([form(text), allOf(parts.map((part) => (part.whole ? wholly : form)(part.text)))]);
}

/** One typo leaves one end of a word whole, even a swap in the middle. */
export function eitherEndOf(unspaced: string): string {
  const letters = [...unspaced];
  const middle = letters.length >> 1;
  const ends = [letters.slice(0, middle), letters.slice(middle + 1)].filter((end) => end.length > 0);
  return anyOf(ends.map((end) => containing(end.join(''))));
}
