/** Most names are like this, and need no more than a change of case. */
const TIDY_ASCII = /^[!-~]+(?: [!-~]+)*$/;
const INVISIBLE = /[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g;

/** A name as it is stored and shown: one line, single spaces, no control or direction characters. */
export function tidy(text: string): string {
  if (TIDY_ASCII.test(text)) return text;
  const visible = text.toWellFormed().replace(INVISIBLE, '');
  return visible.replace(/[\s\p{Cc}]+/gu, ' ').trim();
}

/** Letters that Unicode does not split into a base and an accent, and typographic punctuation. */
const SPELLINGS: Record<string, string> = {
  ø: 'o',
  ß: 'ss',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  æ: 'ae',
  œ: 'oe',
  ħ: 'h',
  ŧ: 't',
  ı: 'i',
  ŋ: 'n',
  ə: 'e',
  ς: 'σ',
  '‘': "'",
  '’': "'",
  ʼ: "'",
  '“': '"',
  '”': '"',
  '‐': '-',
  '–': '-',
  '—': '-',
};
const RESPELLED = new RegExp(`[${Object.keys(SPELLINGS).join('')}]`, 'g');

// Marks that people leave out when typing. Kana voicing, Indic vowels and the breve of й make other letters.
const ACCENTS =
  /(?<!и)\u0306|[\u0300-\u0305\u0307-\u036f]|[\u0591-\u05bd\u05bf\u05c1\u05c2]|[\u064b-\u065f]|\u0640|\ufe0f/g;

/** The form in which names are looked up, sorted and searched: no case, no accents. */
export function fold(name: string): string {
  if (TIDY_ASCII.test(name)) return name.toLowerCase();
  const tidied = tidy(name);
  const bare = tidied.normalize('NFKD').toLowerCase().replace(ACCENTS, '');
  return tidy(bare.replace(RESPELLED, (letter) => SPELLINGS[letter] ?? letter).normalize('NFC')) || tidied;
}

const DIGITS = /0*(\d+)/g;
const MAX_ONE_DIGIT_COUNT = 8;

/** A number after the count of its digits, so that it sorts by value, and still where digits sort. */
function sortableNumber(digits: string): string {
  const count = String(digits.length);
  return (digits.length > MAX_ONE_DIGIT_COUNT ? `9${sortableNumber(count)}` : count) + digits;
}

export const withSortableNumbers = (text: string): string =>
  /\d/.test(text) ? text.replace(DIGITS, (_, digits: string) => sortableNumber(digits)) : text;

/** `fold`, with numbers in order of value: "Etude 2" before "Etude 10". Stored keys rest on it. */
export const naturalKey = (name: string): string => withSortableNumbers(fold(name));

/** The same for "Hip-Hop", "Hip Hop" and "HipHop". Genres are sorted by it, and stored keys rest on it. */
export function genreKey(genre: string): string {
  const key = naturalKey(genre);
  return key.replace(/[ _./'-]/g, '') || key;
}

/** What is left of a name when case, spacing and Unicode form are ignored. Accents still count. */
export function caseless(name: string): string {
  if (TIDY_ASCII.test(name)) return name.toLowerCase();
  return tidy(name).normalize('NFKC').toLowerCase().toUpperCase().toLowerCase().normalize('NFC');
}

/** Length as people count it, near enough: in code points. */
export const characterCount = (text: string): number => [...text].length;

export const OTHER_LETTER = '#';

/** The letter that a name is filed under: a capital, a letter of a script without case, or `#`. */
export function firstLetter(name: string): string {
  const [first = ''] = fold(name);
  return /\p{L}/u.test(first) ? first.toUpperCase() : OTHER_LETTER;
}

export interface Filing {
  letter: string;
  /** The folded name from that letter on. */
  folded: string;
}

/** Where an artist is listed: "The Owls" under O and under T, and never twice under one letter. */
export function filingsOf(artist: string): Filing[] {
  const key = fold(artist);
  const asWritten = { letter: firstLetter(key), folded: key };
  if (!key.startsWith('the ')) return [asWritten];
  const bare = { letter: firstLetter(key.slice(4)), folded: key.slice(4) };
  return bare.letter === asWritten.letter ? [bare] : [bare, asWritten];
}

/** Code-unit order, which is stable across machines and locales. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
