import type { DetailRole } from '../layout.ts';
import { dictionaryOf, wordsOf } from './header-meanings.ts';
import { DETAIL_WORDS, WORDS } from './header-words.ts';
import { WEAKEST } from './headers.ts';

export interface DetailSense {
  role: DetailRole | 'artistIds' | 'albumArtistIds';
  /** The higher, the plainer. At `WEAKEST`, only the values can tell. */
  rank: number;
}

const meaningsOf = dictionaryOf<keyof typeof WORDS | keyof typeof DETAIL_WORDS>(WORDS, DETAIL_WORDS);

/** Patterns of a header's meanings in alphabetical order. The first that fits counts. */
const SENSES: [RegExp, DetailSense['role'], rank: number][] = [
  [/^album artist( name)?$/, 'albumArtist', 2],
  [/^compilation$/, 'compilation', 2],
  [/^(release )?(track )?year$/, 'year', 4],
  [/^(date )?release( track)?$/, 'year', 3],
  [/^(album )?(original )?(release )?year$|^(album )?(date )?(original )?release$/, 'year', 2],
  [/^date( original)?$/, 'year', WEAKEST],
  [/^(album )?disc( number)?$/, 'disc', 2],
  [/^(album )?number (title|track)$|^trackNumber$/, 'trackNumber', 2],
  [/^track$/, 'trackNumber', WEAKEST],
  [/^(address )?(album )?cover( image)?( track)?$|^(address )?album image( track)?$/, 'cover', 3],
  [/^(address )?image( track)?$/, 'cover', 2],
  [/^(address )?artist id( spotify)?( track)?$/, 'artistIds', 2],
  [/^(address )?album artist id( spotify)?$/, 'albumArtistIds', 2],
];

export function detailSenseOf(header: string): DetailSense | null {
  const meanings = new Set(meaningsOf(wordsOf(header)));
  meanings.delete('filler');
  const isPlural = meanings.delete('plural');
  const key = [...meanings].sort().join(' ');
  const [, role, rank = 0] = SENSES.find(([pattern]) => pattern.test(key)) ?? [];
  return !role || (isPlural && (role === 'disc' || role === 'trackNumber')) ? null : { role, rank };
}
