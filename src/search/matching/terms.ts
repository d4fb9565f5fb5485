import { naturalKey } from '../../music/names.ts';
import { splitCredit } from '../../music/tracks/credits.ts';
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
const ASCII = /^[ -~]*$/;
const PLAIN_WORDS = /^[a-z\d]+(?: [a-z\d]+)*$/;

/** A name of two or three words is also found when they are run together. */
const FEW_WORDS = /^[^ ]+(?: [^ ]+){1,2}$/;
const MAX_SYLLABLE_TAIL = 40;

/** Whether a word is of a script without spaces, and so may match anywhere inside another. */
export const isUnspaced = (word: string): boolean => word >= '\u0080' && STARTS_UNSPACED.test(word);

/** The words in a piece of text without spaces: "ac/dc" has two, "!!!" none. */
export const partsOf = (chunk: string): string[] => chunk.match(ASCII.test(chunk) ? /[a-z\d]+/g : PART) ?? [];

/** The words run together, unless they mix spaced and unspaced scripts. */
export function joined(parts: string[]): string | null {
  return parts.some(isUnspaced) && !parts.every(isUnspaced) ? null : parts.join('');
}

/** The key of text that is in its search spelling. A name made only of symbols keeps them. */
const keyOf = (spelling: string): string => partsOf(spelling).join('') || spelling.replaceAll(' ', '');

/** A searchable form of one title, artist or other name. Lists of words are kept as spaced text, for speed. */
interface Name {
  /** Equal for names that differ only in case, accents, spacing and punctuation. */
  key: string;
  words: string;
  /** Other ways to cut the name, which a typed word may also be the start of. */
  extras: string;
}

export function nameOf(spelling: string): Name {
  const short = FEW_WORDS.test(spelling);
  if (spelling === '' || PLAIN_WORDS.test(spelling)) {
    const key = spelling.replace(/ /g, '');
    return { key, words: spelling, extras: short ? key : '' };
  }
  const words: string[] = [];
  for (const chunk of spelling.split(' ')) {
    const parts = partsOf(chunk);
    const whole = parts.length === 0 ? chunk : parts.length > 1 && joined(parts);
    words.push(...parts);
    if (whole) words.push(whole);
  }
  const tails = ASCII.test(spelling) ? [] : words.flatMap(syllableTails);
  const whole = short ? joined(partsOf(spelling)) : null;
  return { key: keyOf(spelling), words: words.join(' '), extras: [whole ?? '', ...tails].join(' ') };
}

/** Korean runs words together, so a match may start at any syllable. */
function syllableTails(word: string): string[] {
  return Array.from(word.matchAll(SYLLABLE_START), ({ index }) =>
    word.slice(index, index + MAX_SYLLABLE_TAIL),
  );
}

const withoutArticle = (spelling: string): string => spelling.replace(/^the /, '');

interface OtherNames {
  /** The first of several artists. By default it is read from the credit. */
  lead?: string | undefined;
  /** Their words are found too, but never make a match exact. */
  aliases?: readonly string[];
}

const NO_ALIASES: readonly string[] = [];

/** Something that can be found. A plain name is a title with an empty artist. */
export class Searchable<T> {
  readonly item: T;
  readonly title: string;
  readonly artist: string;
  readonly titleKey: string;
  /** Without a leading "The", which people leave out. */
  readonly artistKey: string;
  /** All that a typed word may be the start of, each between spaces. */
  readonly terms: string;
  /** The terms that are not its words, with spaces between them. */
  readonly extras: string;
  readonly aliases: readonly string[];
  readonly #lead: string | undefined;
  #words: string | string[];
  #sortKey: string | undefined;

  constructor(item: T, title: string, artist = '', others?: OtherNames) {
    const artistSpelling = searchSpelling(artist);
    const ofTitle = nameOf(searchSpelling(title));
    const ofArtist = nameOf(artistSpelling);
    this.item = item;
    this.title = title;
    this.artist = artist;
    this.aliases = others?.aliases ?? NO_ALIASES;
    this.#lead = others?.lead;
    this.titleKey = ofTitle.key;
    this.artistKey = artistSpelling.startsWith('the ') ? keyOf(withoutArticle(artistSpelling)) : ofArtist.key;
    let words = artist ? `${ofTitle.words} ${ofArtist.words}` : ofTitle.words;
    let extras = `${ofTitle.extras} ${ofArtist.extras}`;
    for (const alias of this.aliases) {
      const name = nameOf(searchSpelling(alias));
      words += ` ${name.words}`;
      extras += ` ${name.extras}`;
    }
    this.#words = words;
    this.extras = extras;
    this.terms = ` ${words} ${extras} `;
  }

  get words(): string[] {
    if (typeof this.#words === 'string') this.#words = this.#words.split(' ');
    return this.#words;
  }

  /** As `artistKey`, without the guests. */
  get leadKey(): string {
    return keyOf(withoutArticle(searchSpelling(this.#lead ?? splitCredit(this.artist)[0] ?? '')));
  }

  /** As `titleKey`, with numbers in order of value. */
  get sortKey(): string {
    this.#sortKey ??= /\d/.test(this.titleKey)
      ? keyOf(naturalKey(searchSpelling(this.title)))
      : this.titleKey;
    return this.#sortKey;
  }
}
