import { type Interpretation, longestFirst, type Query, type Word } from './query.ts';
import type { Searchable } from './terms.ts';
import { lengthMeant, likeness, mayHaveTypo } from './typos.ts';

/** Higher is better, and 0 means that the entry does not answer the query. */
export type Score = (entry: Searchable<unknown>) => number;

/** The title and the whole artist. */
const EXACT_PAIR = 3;
export const EXACT_TITLE = 2;
/** The title and the lead artist, without the guests. */
export const EXACT_LEAD = 1;

const WHOLE_WORD = 12;
const START_OF_WORD = 10;
const WHOLE_WORD_WITH_TYPO = 3;
const START_WITH_TYPO = 1;
const WHOLE_ARTIST = 300;
const START_OF_TITLE = 200;
const START_OF_ARTIST = 100;
const MIN_NEARNESS = 0.3;

export function exactness(query: Query, entry: Searchable<unknown>): number {
  const artists = query.pairs.get(entry.titleKey);
  if (artists?.includes(entry.artistKey)) return EXACT_PAIR;
  if (query.titles.includes(entry.titleKey)) return EXACT_TITLE;
  return artists?.includes(entry.leadKey) ? EXACT_LEAD : 0;
}

function wordScore({ text, parts, unspaced }: Word): Score {
  const whole = ` ${text} `;
  const start = unspaced ? text : ` ${text}`;
  const starts = parts.map((part) => ` ${part.text}${part.whole ? ' ' : ''}`);
  return (entry) => {
    if (entry.terms.includes(start)) return entry.terms.includes(whole) ? WHOLE_WORD : START_OF_WORD;
    return starts.length > 0 && starts.every((part) => entry.terms.includes(part)) ? START_OF_WORD : 0;
  };
}

function misspeltWordScore(word: Word): Score {
  const asTyped = wordScore(word);
  if (!mayHaveTypo(word)) return asTyped;
  return (entry) => {
    let best = asTyped(entry);
    for (const term of word.unspaced ? entry.words.flatMap(tailsOf) : entry.words) {
      const length = lengthMeant(word.text, term);
      if (length > 0) best = Math.max(best, term.length <= length ? WHOLE_WORD_WITH_TYPO : START_WITH_TYPO);
    }
    return best;
  };
}

const tailsOf = (word: string): string[] => Array.from({ length: word.length }, (_, at) => word.slice(at));

const sumIfAll =
  (scores: Score[]): Score =>
  (entry) => {
    let sum = 0;
    for (const score of scores) {
      const points = score(entry);
      if (points === 0) return 0;
      sum += points;
    }
    return sum;
  };

/** Every word starts a word of the entry. Better still when the query reads as the entry does. */
export function matchScore({ key }: Query, interpretation: Interpretation): Score {
  const words = sumIfAll(longestFirst(interpretation).map(wordScore));
  const artist = key.replace(/^the(?=.)/, '');
  return (entry) => {
    const points = words(entry);
    if (points === 0) return 0;
    const { titleKey, artistKey } = entry;
    if (key.length > 1 && (artistKey === key || artistKey === artist)) return points + WHOLE_ARTIST;
    if ((titleKey + artistKey).startsWith(key)) return points + START_OF_TITLE;
    return (artistKey + titleKey).startsWith(artist) ? points + START_OF_ARTIST : points;
  };
}

/** As `matchScore`, with one typo allowed in each longer word. A whole title still comes first. */
export function typoScore({ key, essential }: Query): Score {
  const words = sumIfAll(longestFirst(essential).map(misspeltWordScore));
  return (entry) => {
    const points = words(entry);
    const wholeTitle = points > 0 && lengthMeant(key, entry.titleKey) >= entry.titleKey.length;
    return wholeTitle ? points + START_OF_TITLE : points;
  };
}

/** Overlapping pairs of characters, by which unspaced words are compared. */
export function pairsIn(text: string): string[] {
  const letters = [...text];
  return letters.length < 3 ? letters : letters.slice(1).map((letter, at) => letters[at] + letter);
}

function wordNearness({ text, unspaced }: Word): Score {
  if (unspaced) {
    const pairs = pairsIn(text);
    return (entry) => pairs.filter((pair) => entry.terms.includes(pair)).length / pairs.length;
  }
  return (entry) => entry.words.reduce((best, word) => Math.max(best, likeness(text, word)), 0);
}

/** The share of the query's letters that the entry comes close to. */
export function nearScore({ essential }: Query): Score {
  const letters = essential.reduce((sum, word) => sum + word.text.length, 0);
  const words = essential.map((word) => ({ score: wordNearness(word), weight: word.text.length / letters }));
  return (entry) => {
    const share = words.reduce((sum, { score, weight }) => sum + score(entry) * weight, 0);
    return share >= MIN_NEARNESS ? share : 0;
  };
}
