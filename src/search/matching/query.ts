import { searchSpelling } from './spelling.ts';
import { isUnspaced, joined, nameOf, partsOf } from './terms.ts';

interface Part {
  text: string;
  /** Whether it must be a whole word. Only the last may be unfinished, unless it is the "t" of "don't". */
  whole: boolean;
}

export interface Word {
  /** Without its punctuation: "acdc". */
  text: string;
  /** What the punctuation cut it into, "ac" and "dc", or nothing. */
  parts: Part[];
  unspaced: boolean;
  /** Made by joining words that were typed apart. */
  guessed?: true;
}

/** One way to understand the query: words that must all be found. */
export type Interpretation = Word[];

export interface Query {
  text: string;
  /** The length that ends a choice's label. The rest of the query is read without it. */
  seconds: number | null;
  key: string;
  /** The keys of the titles that the whole query may be. */
  titles: string[];
  /** The keys of the titles, each with those of its artists, that the whole query may be. */
  pairs: Map<string, string[]>;
  /** The most literal first. Empty for an empty query. */
  interpretations: Interpretation[];
  /** The interpretation in which to look for typos. */
  essential: Interpretation;
}

/** Room for the longest title and artist. */
const MAX_CHARACTERS = 1100;
const MAX_WORDS = 16;
const LABEL_LENGTH = /(?<=\S)\s+\((?:(\d+(?::\d\d){1,2})\)|[\d:]*…)\s*$/;
const SEPARATOR = /^(?:[-·•|/:]+|by)$/;
const FILLER = /^(?:and|by|the|feat|ft|featuring|[^\p{L}\p{N}]+)$/u;

/** The longest words are the likeliest to rule an entry out. */
export const longestFirst = (words: Word[]): Word[] =>
  words.toSorted((a, b) => b.text.length - a.text.length);

export function parseQuery(typed: string): Query {
  const text = typed.slice(0, MAX_CHARACTERS);
  const length = LABEL_LENGTH.exec(text);
  const spelling = searchSpelling(text.slice(0, length?.index));
  const { key } = nameOf(spelling);
  const chunks = spelling.split(' ').filter(Boolean);
  const withoutDashes = chunks.filter((chunk) => chunk !== '-');
  const literal = (withoutDashes.length > 0 ? withoutDashes : chunks).flatMap(wordsOf).slice(0, MAX_WORDS);
  const meaningful = literal.filter((word) => !FILLER.test(word.text));
  const essential = meaningful.length > 0 ? meaningful : literal;
  const interpretations = [
    literal,
    ...(essential.length < literal.length ? [essential] : []),
    ...rejoined(literal),
  ];
  return {
    text,
    seconds: length?.[1]?.split(':').reduce((sum, part) => sum * 60 + Number(part), 0) ?? null,
    key,
    titles: length ? [...new Set([key, nameOf(searchSpelling(text)).key])] : [key],
    pairs: pairsOf(chunks),
    interpretations: literal.length > 0 ? interpretations : [],
    essential,
  };
}

const wordOf = (text: string, parts: Part[] = []): Word => ({
  text,
  parts,
  unspaced: isUnspaced(text),
});

function wordsOf(chunk: string): Word[] {
  const parts = partsOf(chunk);
  if (parts.length < 2) return [wordOf(parts[0] ?? chunk)];
  if (parts.some(isUnspaced)) return parts.map((part) => wordOf(part));
  const marked = parts.map((text, at) => ({ text, whole: at < parts.length - 1 || text.length === 1 }));
  return [wordOf(parts.join(''), marked.slice(0, MAX_WORDS))];
}

/** Interpretations in which two or three neighbours are one word: "ac dc" for ACDC, "r e m" for REM. */
function rejoined(words: Interpretation): Interpretation[] {
  return [2, 3].flatMap((count) =>
    words.flatMap((_, start) => {
      const texts = words.slice(start, start + count).map((word) => word.text);
      const text = texts.length === count && joined(texts);
      return text && !isUnspaced(text)
        ? [words.toSpliced(start, count, { ...wordOf(text), guessed: true })]
        : [];
    }),
  );
}

/** Cuts the query at each gap, and reads either side as the title. */
function pairsOf(chunks: string[]): Query['pairs'] {
  const pairs: Query['pairs'] = new Map();
  const letters = chunks.map((chunk) => partsOf(chunk).join(''));
  const keyBetween = (from: number, to: number) =>
    letters.slice(from, to).join('') || chunks.slice(from, to).join('');
  const add = (title: [number, number], [from, to]: [number, number]) => {
    const article = chunks[from] === 'the' && to - from > 1 ? 1 : 0;
    const titleKey = keyBetween(...title);
    pairs.set(titleKey, [...(pairs.get(titleKey) ?? []), keyBetween(from + article, to)]);
  };
  for (let cut = 1; cut < chunks.length; cut++) {
    const skips = cut + 1 < chunks.length && SEPARATOR.test(chunks[cut] ?? '') ? [0, 1] : [0];
    for (const skip of skips) {
      add([0, cut], [cut + skip, chunks.length]);
      add([cut + skip, chunks.length], [0, cut]);
    }
  }
  return pairs;
}
