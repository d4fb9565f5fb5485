import { caseless, fold } from '../../music/names.ts';
import type { Interpretation, Query } from './query.ts';
import {
  EXACT_LEAD,
  EXACT_TITLE,
  exactness,
  matchScore,
  nearScore,
  type Score,
  typoScore,
} from './scores.ts';
import type { Searchable } from './terms.ts';
import { compareNaturally, inTieOrder } from './ties.ts';

export interface SearchResult<T> {
  /** Best first: exact, then starred, then the rest. */
  hits: T[];
  /** `near`: nothing matched even with a typo, and the hits are only the nearest names. */
  quality: 'match' | 'typo' | 'near' | 'none';
  /** The one hit that the text plainly means. */
  clear: T | null;
  more: boolean;
  /** Set when tracks also match by their album: how many hits come before those. */
  byName?: number;
}

/** Offers entries for each step of a search. It may offer too many. */
export interface Candidates<T> {
  /** Those that match the interpretation, and those that are exactly the query. */
  matching(interpretation: Interpretation): Searchable<T>[];
  misspelt(): Searchable<T>[];
  near(): Searchable<T>[];
}

/** The same items, found with the words of their albums too. */
export interface AlbumCandidates<T> extends Omit<Candidates<T>, 'near'> {
  idOf(item: T): string;
}

export interface Preferences<T> {
  limit: number;
  starsOf?: (item: T) => number;
  secondsOf?: (item: T) => number | null;
  /** Whether one artist's title, found several times, is one answer. */
  copiesAreOne?: boolean;
  /** Without it, ties keep the order in which they were offered. */
  shortestFirst?: boolean;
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
export function firstOf<T>(items: readonly T[], limit: number): SearchResult<T> {
  if (items.length === 0) return nothingFound();
  return { hits: items.slice(0, limit), quality: 'match', clear: null, more: items.length > limit };
}

/**
 * Tries each interpretation of the query, then typos, then the nearest names, and stops at the first to find any.
 * Matches by album follow all those by name.
 */
export function find<T>(
  query: Query,
  candidates: Candidates<T>,
  preferences: Preferences<T>,
  albums: AlbumCandidates<T> | null = null,
): SearchResult<T> {
  const { limit, shortestFirst = false } = preferences;
  const matches = (source: Pick<Candidates<T>, 'matching'>, interpretation: Interpretation) =>
    rank(query, source.matching(interpretation), matchScore(query, interpretation), preferences);
  const typos = (source: Pick<Candidates<T>, 'misspelt'>) =>
    rank(query, source.misspelt(), typoScore(query), preferences);
  const answer = (quality: SearchResult<T>['quality'], byName: Ranked<T>[], byAlbum: Ranked<T>[] = []) => {
    const ranked = byName.concat(byAlbum);
    if (ranked.length === 0) return null;
    // An album that was typed whole still does not say which of its tracks is meant.
    const deciding = ranked.length === 1 ? ranked : byName;
    return {
      hits: ranked.slice(0, limit).map(({ entry }) => entry.item),
      quality,
      clear: quality === 'near' ? null : clearOf(deciding, preferences),
      more: ranked.length > limit,
      ...(byAlbum.length > 0 && { byName: byName.length }),
    };
  };

  let byName: Ranked<T>[] = [];
  const tried: Interpretation[] = [];
  for (const interpretation of query.interpretations) {
    tried.push(interpretation);
    byName = matches(candidates, interpretation);
    if (byName.length > 0) break;
  }
  let byAlbum: Ranked<T>[] = [];
  if (albums && byName.length <= limit) {
    const listed = new Set(byName.map(({ entry }) => albums.idOf(entry.item)));
    for (const interpretation of tried) {
      byAlbum = matches(albums, interpretation).filter(({ entry }) => !listed.has(albums.idOf(entry.item)));
      if (byAlbum.length > 0) break;
    }
  }
  return (
    answer('match', byName, byAlbum) ??
    answer('typo', typos(candidates)) ??
    (albums && answer('typo', [], typos(albums))) ??
    answer('near', rank(query, candidates.near(), nearScore(query), { limit, shortestFirst })) ??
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
  return (preferences.shortestFirst ? inTieOrder(ranked) : ranked).sort(
    (a, b) =>
      b.exact - a.exact ||
      b.fidelity - a.fidelity ||
      b.stars - a.stars ||
      b.score - a.score ||
      // Among the starred, length does not count.
      (a.stars && compareNaturally(a.entry, b.entry)),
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
    best.exact !== EXACT_TITLE &&
    entry.titleKey === best.entry.titleKey &&
    entry.artistKey === best.entry.artistKey;
  // Plain names such as "C" and "C++" share a key, and only their spelling tells them apart.
  const isSpelledWorse = (other: Ranked<T>) => !best.entry.artist && other.fidelity < best.fidelity;
  // A track with guests is no rival to one that the query names in full.
  const rivals = ranked.slice(1).filter(({ exact }) => exact > EXACT_LEAD || exact === best.exact);
  return rivals.every((other) => isCopy(other) || isSpelledWorse(other)) ? best.entry.item : null;
}
