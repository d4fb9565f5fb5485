import { distance } from 'fastest-levenshtein';
import type { Word } from './query.ts';

const MIN_LENGTH_WITH_TYPO = 4;
const MIN_LIKENESS = 0.5;

/** A short word or a number with one letter changed is simply another one. */
export const mayHaveTypo = ({ text }: Word): boolean =>
  text.length >= MIN_LENGTH_WITH_TYPO && /\p{L}/u.test(text) && !/\d/.test(text);

/**
 * The length of the shortest start of `term` that `typed` is, give or take one wrong, missing, extra or
 * swapped letter. 0 when there is none.
 */
export function lengthMeant(typed: string, term: string): number {
  let at = 0;
  while (at < typed.length - 1 && typed[at] === term[at]) at++;
  if (restAgrees(typed, at + 1, term, at)) return typed.length - 1;
  if (restAgrees(typed, at + 1, term, at + 1)) return typed.length;
  const swapped = typed[at] === term[at + 1] && typed[at + 1] === term[at];
  if (swapped && restAgrees(typed, at + 2, term, at + 2)) return typed.length;
  return restAgrees(typed, at, term, at + 1) ? typed.length + 1 : 0;
}

function restAgrees(typed: string, from: number, term: string, termFrom: number): boolean {
  for (let offset = 0; from + offset < typed.length; offset++) {
    if (typed.charCodeAt(from + offset) !== term.charCodeAt(termFrom + offset)) return false;
  }
  return true;
}

const startAlike = (a: string, b: string): boolean =>
  a[0] === b[0] || a[1] === b[1] || a[0] === b[1] || a[1] === b[0];

/** From 1 for the same word down to 0 for one that is no suggestion at all. */
export function likeness(typed: string, word: string): number {
  if (word.length < typed.length * MIN_LIKENESS || !startAlike(typed, word)) return 0;
  if (word.startsWith(typed)) return word === typed ? 1 : 0.9;
  if (typed.length < 3) return 0;
  // The typing may have stopped early, so the rest of a much longer word is not held against it.
  const start = word.slice(0, typed.length + 2);
  const swap = lengthMeant(typed, word) === word.length;
  const share = 1 - (swap ? 1 : distance(typed, start)) / Math.max(typed.length, start.length);
  return share >= MIN_LIKENESS ? share : 0;
}

export const WORD_START = 3;

/** A correction is sought only among words whose first letters are at most one typo from those typed. */
export const startsLike = (word: string, typed: string): boolean =>
  word.length >= WORD_START && lengthMeant(word.slice(0, WORD_START), typed) > 0;

/** The starts of words that are one typo away from `typed`, none of them the start of another. */
export function correctionsAmong(words: string[], typed: string): string[] {
  const starts = new Set(words.map((word) => word.slice(0, lengthMeant(typed, word))));
  starts.delete('');
  return [...starts].filter((start) => !starts.has(start.slice(0, -1)) && !starts.has(start.slice(0, -2)));
}

/** The words that are at all like `typed`, the nearest first. */
export const nearestAmong = (words: string[], typed: string): string[] =>
  words
    .map((word) => ({ word, score: likeness(typed, word) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ word }) => word);
