import { analyse } from 'chardet';
import iconv from 'iconv-lite';

/*
 * chardet is trained on prose and misjudges a few names among columns of ASCII. So each code page is
 * tried, and the words that it gives are priced by how unlikely they are; chardet's choice gets a discount.
 * Costs are roughly natural logarithms of odds.
 */
const ODD = 9;
const IMPOSSIBLE = 30;

interface CodePage {
  name: string;
  /** How rare the page is. */
  rarity: number;
  costOf(word: string): number;
}

const sum = (text: string, cost: (character: string) => number): number =>
  [...text].reduce((total, character) => total + (character < '\x80' ? 0 : cost(character)), 0);
const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/** Each alphabet lists a language's letters past ASCII, the most frequent first. */
function alphabetic(alphabets: string[], oddities: RegExp): CodePage['costOf'] {
  const costIn = (alphabet: string) => (letter: string) => {
    const rank = alphabet.indexOf(letter === 'İ' ? letter : letter.toLowerCase());
    return rank < 0 ? ODD : 2.3 + rank / 11;
  };
  return (word) =>
    Math.min(...alphabets.map((alphabet) => sum(word, costIn(alphabet)))) +
    ODD * count(word, oddities) +
    6 * count(word, /\p{Ll}(?![A-Z])\p{Lu}|(?![a-z])\p{Ll}[A-Z]|(?![a-z])^\p{Ll}\p{Lu}/gu) +
    0.7 * count(word, /(?<=\p{Lu})(?![A-Z])\p{Lu}/gu);
}

const latin = (...alphabets: string[]) =>
  alphabetic(
    alphabets,
    /(?<=[^ -~]{2})[^ -~]|(?<=.)þ(?![aeiouáóúýæör])|ýþ|ý(?=.*ý)|^È(?=[a-z])|(?<=[^aeiouöü])ç(?=[b-df-hj-np-tv-z])|[ìò](?=[a-z]{2})|^[ðÐìÌßğĞ]|(?<![aeiouáéíóúyýæöjrgf])ð|[ňŕů](?=[aeiou])|ă(?=o)/gu,
  );
const script = (alphabet: string) => alphabetic([alphabet], /[a-z][^ -~]|[^ -~][a-z]|[ςךםןףץ].|^[ьыъ]/giu);

/** Korean and Chinese share their codes, but real Korean seldom has tense consonants or compound sounds. */
const RARE_JAMO =
  /[\u1101\u1104\u1108\u110a\u110d\u1163\u1164\u1168\u116b-\u1172\u11a9\u11aa\u11ac-\u11ae\u11b0-\u11b6\u11b9-\u11bb\u11bd-\u11c2]/g;

/** Double-byte pages keep their everyday characters in known ranges of codes. */
function ideographic(
  name: string,
  rarity: number,
  ranges: [from: number, to: number, cost: number][],
): CodePage {
  const costOfCharacter = (character: string) => {
    const bytes = iconv.encode(character, name);
    const code = bytes.length === 2 ? bytes.readUInt16BE() : 0;
    const isExtension = name !== 'Shift_JIS' && name !== 'Big5' && code % 256 < 0xa1;
    return (!isExtension && ranges.find(([from, to]) => code >= from && code <= to)?.[2]) || (code ? 14 : 8);
  };
  const costOf = (word: string) =>
    sum(word, costOfCharacter) +
    2.5 * count(word.normalize('NFD'), RARE_JAMO) +
    4 * count(word, /[a-z][^ -~]|[^ -~][a-z]/gi);
  return { name, rarity, costOf };
}

const WESTERN = latin(
  'éèàçêôîâûëïùœü',
  'éáíóñúü',
  'üäöß',
  'ãéçáíóêúõôâà',
  'åäöé',
  'øåæé',
  'àèùòìé',
  'áíðóéúþæöý',
  'ÿëïš',
);
const CENTRAL = latin(
  'íáéěřýčšžůúňťďó',
  'łęąóżśćńź',
  'éáöőóíüúű',
  'áíčýéšžúľťôňäďó',
  'ăîşţâ',
  'ćčšžđ',
  'üäöß',
);
const CYRILLIC = script('оаеинтрслвкмдпуяыьбгзчйіхжшюцёщэфїєјъўљњћђґџ');

const PAGES: CodePage[] = [
  { name: 'Windows-1252', rarity: 0, costOf: WESTERN },
  { name: 'Windows-1250', rarity: 2.5, costOf: CENTRAL },
  { name: 'Windows-1251', rarity: 2, costOf: CYRILLIC },
  { name: 'Windows-1254', rarity: 3, costOf: latin('ıüşçğöİâî') },
  { name: 'Windows-1257', rarity: 6, costOf: latin('āēīšūņļžķčģ', 'ėšųįžąūčę', 'äõüöšž') },
  { name: 'Windows-1253', rarity: 4, costOf: script('αοιετνσρκμπςυλάίηέόγδωήύχθφώβξζψϊϋΐ') },
  { name: 'Windows-1255', rarity: 5, costOf: script('יוהלארמבתשנעםדחקכפסןגטצזךףץ') },
  { name: 'Windows-1256', rarity: 5, costOf: script('اليمونربتعدةهحسكفقأجىشصخطزضغإثذئءظآؤپچگکژ') },
  { name: 'Windows-874', rarity: 6, costOf: script('านรอกเง่มย้ลวัีดทสติะปบคหแพขจไใชุ็ืูโำึ์ถผซธศณญษภฉฟฝฮๆ๊๋') },
  { name: 'Macintosh', rarity: 4, costOf: WESTERN },
  { name: 'CP850', rarity: 5, costOf: WESTERN },
  { name: 'ISO-8859-2', rarity: 5, costOf: CENTRAL },
  { name: 'KOI8-R', rarity: 6, costOf: CYRILLIC },
  { name: 'CP866', rarity: 6, costOf: CYRILLIC },
  ideographic('Shift_JIS', 2, [
    [0x8140, 0x8396, 4.5],
    [0x889f, 0x9872, 7],
  ]),
  ideographic('GB18030', 2.5, [
    [0xa1a1, 0xa3fe, 7],
    [0xb0a1, 0xd7f9, 7],
    [0xd8a1, 0xf7fe, 10],
  ]),
  ideographic('EUC-KR', 3, [
    [0xa1a1, 0xa3fe, 7],
    [0xb0a1, 0xc8fe, 5.4],
  ]),
  ideographic('Big5', 3.5, [
    [0xa140, 0xa1fe, 7],
    [0xa440, 0xc67e, 7.2],
  ]),
  ideographic('EUC-JP', 6, [
    [0xa1a1, 0xa1fe, 6],
    [0xa4a1, 0xa5f6, 4.5],
    [0xb0a1, 0xcfd3, 7.2],
  ]),
];

/** The likeliest first. */
export const CODE_PAGES = PAGES.map(({ name }) => name);

const WORD = /[\p{L}\p{M}]+/gu;
const USUAL_SIGN = /[’‘“”„–—…´«»¡¿°®©™€£·•№\u00a0\u3000-\u303f・\uff01-\uff5e]/;

function costOfText(text: string, page: CodePage): number {
  const signCost = (sign: string) =>
    /[\ufffd\p{C}]/u.test(sign) ? IMPOSSIBLE : USUAL_SIGN.test(sign) ? 3.5 : ODD;
  const words = (text.match(WORD) ?? []).filter((word) => /[^ -~]/.test(word));
  return (
    words.reduce((total, word) => total + page.costOf(word), 0) +
    sum(text.replace(WORD, ''), signCost) +
    6 * count(text, /[a-z](?![’´])[^\p{L}\p{M}\0-~\u00a0][a-z]|[a-z][‘„“¡¿«•]/gu)
  );
}

/** The legacy encoding under which these pieces of a file read best. */
export function guessCodePage(sample: Buffer): string {
  // Repeats of one name are no further evidence.
  const distinct = Buffer.from([...new Set(sample.toString('latin1').split('\n'))].join('\n'), 'latin1');
  const [favourite] = analyse(distinct);
  const favoured =
    favourite && iconv.encodingExists(favourite.name) ? iconv.decode(distinct, favourite.name) : null;
  const costs = PAGES.map((page) => {
    const text = iconv.decode(distinct, page.name);
    const trust = text === favoured ? (favourite?.confidence ?? 0) / 100 : 0;
    return { name: page.name, cost: page.rarity + costOfText(text, page) * (1 - 0.1 * trust) };
  });
  return costs.reduce((best, other) => (other.cost < best.cost ? other : best)).name;
}
