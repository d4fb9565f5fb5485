import { fold } from '../../music/names.ts';
import { withCommonHan } from './chinese.ts';

/** Most names: single-spaced ASCII without `!`, `$`, `&` or `+`, which need only lower case. */
const ORDINARY = /^["#%'-*,-~]+(?: ["#%'-*,-~]+)*$/;
const KATAKANA = /[\u30a1-\u30f6\u30fd\u30fe]/g;
const KATAKANA_TO_HIRAGANA = -0x60;
const HANGUL = /[\u1100-\u11ff\uac00-\ud7a3]+/g;

/** The keys pressed for each of the final consonants, in Unicode's order from U+11A8. */
const FINALS =
  'ㄱ ㄲ ㄱㅅ ㄴ ㄴㅈ ㄴㅎ ㄷ ㄹ ㄹㄱ ㄹㅁ ㄹㅂ ㄹㅅ ㄹㅌ ㄹㅍ ㄹㅎ ㅁ ㅂ ㅂㅅ ㅅ ㅆ ㅇ ㅈ ㅊ ㅋ ㅌ ㅍ ㅎ';
const DOUBLE_VOWELS = { ㅘ: 'ㅗㅏ', ㅙ: 'ㅗㅐ', ㅚ: 'ㅗㅣ', ㅝ: 'ㅜㅓ', ㅞ: 'ㅜㅔ', ㅟ: 'ㅜㅣ', ㅢ: 'ㅡㅣ' };
const KEYSTROKES = new Map(
  [
    ...FINALS.split(' ').map((keys, index) => [String.fromCharCode(0x11a8 + index), keys] as const),
    ...Object.entries(DOUBLE_VOWELS),
  ].map(([letter, keys]) => [letter.normalize('NFKD'), keys.normalize('NFKD')]),
);

/** On the way to 사랑 the box shows 살, which is a prefix of it only as keystrokes. */
const keystrokesOf = (hangul: string): string =>
  Array.from(hangul.normalize('NFD'), (letter) => KEYSTROKES.get(letter) ?? letter).join('');

const toHiragana = (kana: string): string => String.fromCharCode(kana.charCodeAt(0) + KATAKANA_TO_HIRAGANA);

export const isOrdinary = (text: string): boolean => ORDINARY.test(text);

/** `fold`, and then one spelling for what people type in several ways. */
export function searchSpelling(text: string): string {
  if (isOrdinary(text)) return text.toLowerCase();
  return withCommonHan(fold(text))
    .replace(KATAKANA, toHiragana)
    .replace(HANGUL, keystrokesOf)
    .replace(/[\u200c\u200d]/g, '')
    .replace(/\$(?=[a-z])/g, 's') // Ke$ha
    .replace(/(?<=\b[a-z])!(?=[a-z])/g, 'i') // P!nk
    .replace(/&|(?<= )\+(?= )/g, ' and ')
    .replace(/ {2,}/g, ' ')
    .trim();
}
