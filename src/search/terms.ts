import { searchSpelling } from './spelling.ts';

const UNSPACED_SCRIPTS = ['Han', 'Hiragana', 'Katakana', 'Thai', 'Lao', 'Khmer', 'Myanmar', 'Tibetan']
  .map((script) => `\\p{scx=${script}}`)
  .join('');
const LETTER = '[\\p{L}\\p{M}\\p{N}]';
/** Emoji count as an unspaced script: they are words, and are written without gaps. */
const UNSPACED = `[[${LETTER}&&[${UNSPACED_SCRIPTS}]]\\p{So}]`;
const PART = new RegExp(`${UNSPACED}+|[${LETTER}--${UNSPACED}]+`, 'gv');
const STARTS_UNSPACED = new RegExp(`^${UNSPACED}`, 'v');
const SYLLABLE_START = /(?<=.)[\u1100-\u1112](?=[\u1161-\u1175])/g;
const PLAIN_WORDS = /^[a-z\d]+(?: [a-z\d]+)*$/;

/** A name of up to this many words is also found when they are run together. */
const MOST_WORDS_JOINED = 3;
const LONGEST_SYLLABLE_TAIL = 40;

/** Whether a word is of a script without spaces, and so may match anywhere inside another. */
export const isUnspaced = (word: string): boolean => word >= '\u0080' && STARTS_UNSPACED.test(word);

/** The words in a piece of text without spaces: "ac/dc" has two, "!!!" none. */
export const partsOf = (chunk: string): string[] => chunk.match(PART) ?? [];

/** The words run together, unless they mix spaced and unspaced scripts. */
export function joined(parts: string[]): string | null {
  return parts.some(isUnspaced) && !parts.every(isUnspaced) ? null : parts.join('');
}

/** A searchable form of one title, artist or other name. */
export interface Name {
  /** Equal for names that differ only in case, accents, spacing and punctuation. */
  key: string;
  /** The words as a person would count them. */
  words: string[];
  /** All that a typed word may be the start of: the words, and other ways to cut them. */
  terms: string[];
}

/** The key of text that is in its search spelling. A name made only of symbols keeps them. */
export const keyOf = (spelling: string): string => partsOf(spelling).join('') || spelling.replaceAll(' ', '');

/** People leave out the "The" of an artist. */
export const withoutArticle = (spelling: string): string => spelling.replace(/^the (?=.)/, '');

export function nameOf(spelling: string): Name {
  if (PLAIN_WORDS.test(spelling)) {
    const words = spelling.split(' ');
    const key = words.join('');
    const short = words.length > 1 && words.length <= MOST_WORDS_JOINED;
    return { key, words, terms: short ? [...words, key] : words };
  }
  const chunks = spelling.split(' ').filter(Boolean);
  const words = chunks.flatMap((chunk) => {
    const parts = partsOf(chunk);
    if (parts.length === 0) return [chunk];
    const whole = parts.length > 1 && joined(parts);
    return whole ? [...parts, whole] : parts;
  });
  const whole = chunks.length > 1 && chunks.length <= MOST_WORDS_JOINED && joined(partsOf(spelling));
  return {
    key: keyOf(spelling),
    words,
    terms: [...words, ...(whole ? [whole] : []), ...words.flatMap(syllableTails)],
  };
}

/** Korean runs words together, so a match may start at any syllable. */
function syllableTails(word: string): string[] {
  if (word < '\u1100') return [];
  return Array.from(word.matchAll(SYLLABLE_START), ({ index }) =>
    word.slice(index, index + LONGEST_SYLLABLE_TAIL),
  );
}

/** Something that can be found. A plain name is a title with an empty artist. */
export interface Entry<T> {
  item: T;
  title: string;
  artist: string;
  titleKey: string;
  /** Without a leading "The". */
  artistKey: string;
  words: string[];
  terms: string[];
  /** The terms, each between spaces. */
  text: string;
}

export function entryOf<T>(item: T, title: string, artist = ''): Entry<T> {
  const artistSpelling = searchSpelling(artist);
  const ofTitle = nameOf(searchSpelling(title));
  const ofArtist = nameOf(artistSpelling);
  const terms = ofTitle.terms.concat(ofArtist.terms);
  return {
    item,
    title,
    artist,
    titleKey: ofTitle.key,
    artistKey: artistSpelling.startsWith('the ') ? keyOf(withoutArticle(artistSpelling)) : ofArtist.key,
    words: ofTitle.words.concat(ofArtist.words),
    terms,
    text: ` ${terms.join(' ')} `,
  };
}
