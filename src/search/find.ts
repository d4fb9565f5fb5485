import { caseless, fold } from '../music/names.ts';
import type { Interpretation, Query } from './query.ts';
import { EXACT_PAIR, exactness, matchScore, nearScore, type Score, typoScore } from './scores.ts';
import type { Searchable } from './terms.ts';

export interface SearchResult<T> {
  /** Best first: exact, then starred, then the rest. */
  hits: T[];
  /** `near`: nothing matched even with a typo, and the hits are only the nearest names. */
  quality: 'match' | 'typo' | 'near' | 'none';
  /** The one hit that the text plainly means. */
  clear: T | null;
  more: boolean;
}

/** Offers entries for each step of a search, in the order that settles ties. It may offer too many. */
export interface Candidates<T> {
  /** Those that match the reading, and those that are exactly the query. */
  matching(reading: Interpretation): Searchable<T>[];
  misspelt(): Searchable<T>[];
  near(): Searchable<T>[];
}

export interface Preferences<T> {
  limit: number;
  starsOf?: (item: T) => number;
  secondsOf?: (item: T) => number | null;
  /** Whether one artist's title, found several times, is one answer. */
  copiesAreOne?: boolean;
}

interface Ranked<T> {
  entry: Searchable<T>;
  exact: number;
  /** Among exact hits, how much of the punctuation, accents and length agrees too. */
  fidelity: number;
  stars: number;
  score: number;
}

export const nothingFound = <T>(): SearchResult<T> => ({
  hits: [],
  quality: 'none',
  clear: null,
  more: false,
});

/** The answer to an empty query. */
export function firstOf<T>(items: T[], limit: number): SearchResult<T> {
  if (items.length === 0) return nothingFound();
  return { hits: items.slice(0, limit), quality: 'match', clear: null, more: items.length > limit };
}

/** Tries each reading of the query, then typos, then the nearest names, and stops at the first to find any. */
export function find<T>(
  query: Query,
  candidates: Candidates<T>,
  preferences: Preferences<T>,
): SearchResult<T> {
  const answer = (
    quality: SearchResult<T>['quality'],
    entries: Searchable<T>[],
    score: Score,
  ): SearchResult<T> | null => {
    const ranked = rank(query, entries, score, quality === 'near' ? { limit: 0 } : preferences);
    if (ranked.length === 0) return null;
    return {
      hits: ranked.slice(0, preferences.limit).map(({ entry }) => entry.item),
      quality,
      clear: quality === 'near' ? null : clearOf(ranked, preferences),
      more: ranked.length > preferences.limit,
    };
  };
  for (const reading of query.interpretations) {
    const found = answer('match', candidates.matching(reading), matchScore(query, reading));
    if (found) return found;
  }
  return (
    answer('typo', candidates.misspelt(), typoScore(query)) ??
    answer('near', candidates.near(), nearScore(query)) ??
    nothingFound()
  );
}

function rank<T>(
  query: Query,
  entries: Searchable<T>[],
  scoreOf: Score,
  preferences: Preferences<T>,
): Ranked<T>[] {
  const ranked: Ranked<T>[] = [];
  for (const entry of entries) {
    const exact = exactness(query, entry);
    const score = scoreOf(entry);
    if (exact === 0 && score === 0) continue;
    const fidelity = exact && fidelityOf(query, entry, preferences.secondsOf?.(entry.item));
    ranked.push({ entry, exact, fidelity, score, stars: preferences.starsOf?.(entry.item) ?? 0 });
  }
  return ranked.sort(
    (a, b) => b.exact - a.exact || b.fidelity - a.fidelity || b.stars - a.stars || b.score - a.score,
  );
}

function fidelityOf(query: Query, { title, artist }: Searchable<unknown>, seconds?: number | null): number {
  if (!artist)
    return Number(fold(title) === fold(query.text)) + Number(caseless(title) === caseless(query.text));
  const sameLength = query.seconds !== null && query.seconds === seconds;
  return 2 * Number(fold(query.text).includes(fold(title))) + Number(sameLength);
}

function clearOf<T>(ranked: Ranked<T>[], { copiesAreOne }: Preferences<T>): T | null {
  const [best, next] = ranked;
  if (!best || !next) return best?.entry.item ?? null;
  if (best.exact === 0) return null;
  const isCopy = ({ entry }: Ranked<T>) =>
    copiesAreOne &&
    best.exact === EXACT_PAIR &&
    entry.titleKey === best.entry.titleKey &&
    entry.artistKey === best.entry.artistKey;
  // Plain names such as "C" and "C++" share a key, and only their spelling tells them apart.
  const isSpelledWorse = (other: Ranked<T>) => !best.entry.artist && other.fidelity < best.fidelity;
  const rivals = ranked.slice(1).filter((other) => other.exact > 0);
  return rivals.every((other) => isCopy(other) || isSpelledWorse(other)) ? best.entry.item : null;
}
