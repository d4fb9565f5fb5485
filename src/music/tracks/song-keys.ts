// What is left of a title or an artist's name when all that does not change the song is taken out.
import { fold } from '../names.ts';
import { withoutVideoNotes } from './title-notes.ts';

const PLAIN_WORDS = /^[a-z]+(?: [a-z]+)*$/;
const NOT_PLAIN = /\b(?:the|and|feat|ft|featuring|remaster(?:ed)?|official)\b/;

/** Notes stand in brackets, or after a dash, slash or semicolon. */
const NOTE_BOUNDARY = /[()[\]{}【】]| [-/] |; /;
/** They end where a version begins, as in "feat. Ben Remix". */
const GUESTS =
  /(?:^| )(?:feat\.|feat |ft\.|ft |featuring ).*?(?= (?:remix|mix|edit|version|acoustic|live)$|$)/;
const YEAR = String.raw`(?:19|20)\d\d`;
const REMASTER = new RegExp(
  String.raw`(?:\b${YEAR} )?\b(?:(?:digital(?:ly)?|24.bit) )*(?:re-?|digital )master(?:ed|izad[oa]|izzat[oa]|isee?|ing)?\b(?: (?:version|edition|in|${YEAR})\b)*`,
  'g',
);
/** They say where the usual recording appeared, or was used. */
const EMPTY_NOTE = /^(?:(?:album|lp|single) version|bonus track|explicit|from "[^"]+"(?: soundtrack)?)$/;
/** They may name another recording, or the usual one. */
const DOUBTFUL_NOTE =
  /^(?:(?:with|from) .+|(?:(?:mono|stereo|single|original|main|(?:19|20)\d\d)(?: |$))+(?:version|mix)?(?: (?:19|20)\d\d)?)$/;
/** What is left of a note such as "50th Anniversary Remaster" or "Remastered by Ida Brook". */
const ABOUT_REMASTER =
  /^(?:by .+|(?:(?:\d+(?:st|nd|rd|th)?|anniversary|deluxe|expanded|edition|hd|new|newly|en|original|recording|audio|album)\b\W*)*)$/;
const LIVE_NOTE = /^live(?: version)?$/;

function keyOf(folded: string): string {
  const key = folded
    .replace(/^the /, '')
    .replace(/&| \+ /g, 'and')
    .replace(/(?<=\b[a-g])[#♯]/g, 'sharp')
    .replace(/♭/g, 'flat')
    // "No. 1, 2" is not "No. 12", though "1,000" is "1000".
    .replace(/(?<=\d)(?!,\d{3}\b)[ ,:/-]+(?=\d)/g, 'ǀ')
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, '');
  return key || folded;
}

/** "Pell & Quill", "Pell and Quill" and "Pell; Quill" have one key. */
export const artistKeyOf = (name: string): string => keyOf(fold(name).replace(/&| (?:\+|and) /g, ' '));

export interface TitleSense {
  /** With the notes that name a version, however they were bracketed. */
  keys: string[];
  /** These too, and the key without the doubtful notes. */
  possibleKeys: string[];
  /** It had the note "Live", which is in no key since an album's name may say the same. */
  isLive: boolean;
}

/** `isCredited` tells the guests in "(with …)" from the words in "(With You)". */
export function titleSenseOf(title: string, isCredited: (names: string) => boolean): TitleSense {
  const whole = fold(title);
  if (PLAIN_WORDS.test(whole) && !NOT_PLAIN.test(whole)) {
    const keys = [whole.replaceAll(' ', '')];
    return { keys, possibleKeys: keys, isLive: false };
  }
  const folded = withoutVideoNotes(whole);
  const [first = '', ...rest] = folded.split(NOTE_BOUNDARY);
  const name = first.replace(/ (?:feat\.|ft\.|featuring ).*/, '');
  const withoutRemaster = (note: string) => {
    const left = note.replace(REMASTER, '').trim();
    if (left === note) return note;
    const words = left.replace(new RegExp(YEAR), '').trim();
    return ABOUT_REMASTER.test(left) || isCredited(words) ? '' : left;
  };
  const notes = rest.map((note) => withoutRemaster(note.replace(GUESTS, '').trim())).filter(Boolean);
  const telling = notes.filter((note) => !EMPTY_NOTE.test(note) && !LIVE_NOTE.test(note));
  const keyWith = (kept: string[]) => keyOf([name, ...kept].join(' ').trim() || folded);
  const keys = [keyWith(telling)];
  const alsoWithout = (isLeftOut: (note: string) => boolean) =>
    telling.some(isLeftOut) ? [keyWith(telling.filter((note) => !isLeftOut(note)))] : [];
  keys.push(...alsoWithout((note) => note.startsWith('with ') && isCredited(note.slice(5))));
  return {
    keys,
    possibleKeys: [...keys, ...alsoWithout((note) => DOUBTFUL_NOTE.test(note))],
    isLive: notes.some((note) => LIVE_NOTE.test(note)),
  };
}
