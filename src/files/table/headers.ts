import type { Unit } from '../cells/lengths.ts';
import type { LinkKind } from '../cells/links.ts';
import type { ColumnRole } from '../layout.ts';
import { dictionaryOf, wordsOf } from './header-meanings.ts';
import { UNIT_WORDS, WORDS } from './header-words.ts';

type Meaning = keyof typeof WORDS | Unit;

/** What a header says of its column. */
export interface HeaderSense {
  /** For each field that the column may hold, how plainly the header says so, up to `PLAINEST`. */
  ranks: Partial<Record<ColumnRole, number>>;
  units: Unit[];
  linkKind: LinkKind | null;
  isTrackId: boolean;
  /** It has a word for a song, whatever else it says. */
  mentionsSong: boolean;
}

export const WEAKEST = 1;
/** From this rank on, a header can hardly mean anything else. */
export const PLAIN = 3;
export const PLAINEST = 4;
/** Of a length whose header is only a unit, such as "Seconds". */
export const UNIT_ONLY = 2;

/** Headers by their meanings in alphabetical order. One with an unknown word means nothing: "Track Number". */
const RANKS: Record<string, HeaderSense['ranks']> = {
  artist: { artist: 4 },
  'artist name': { artist: 4 },
  'artist track': { artist: 4 },
  'artist name track': { artist: 4 },
  'artist original': { artist: 3.5 },
  'artist name original': { artist: 3.5 },
  'artist title': { artist: 2, title: 2 },
  'artist name title': { artist: 2, title: 2 },
  'description track': { artist: 2, title: 2 },
  author: { artist: 2 },
  'author name': { artist: 2 },
  'author title': { artist: 2 },
  'album artist': { artist: WEAKEST },
  'album artist name': { artist: WEAKEST },
  'name track': { title: 3 },
  'title track': { title: 3 },
  'name title': { title: 3 },
  title: { title: 3 },
  track: { title: 3 },
  name: { title: 2 },
  'content name': { title: 1.5 },
  'title youtube': { title: 2 },
  album: { album: 4 },
  'album name': { album: 4 },
  'album title': { album: 4 },
  'name release track': { album: 2 },
  'album track': { album: 3 },
  'album name track': { album: 3 },
  genre: { genre: 4 },
  'genre name': { genre: 4 },
  'genre track': { genre: 4 },
  'artist genre': { genre: 3 },
  'genre style': { genre: 3 },
  'album genre': { genre: 2 },
  'genre playlist': { genre: 2 },
  style: { genre: WEAKEST },
  length: { length: 4 },
  'length track': { length: 4 },
  'length title': { length: 4 },
  'length time': { length: 4 },
  'extra length track': { length: 3 },
  'length youtube': { length: 3 },
  'time track': { length: 3 },
  time: { length: WEAKEST },
};

/** On a sign-up sheet this is the member, so it yields to "Original Artist". A performer may be either. */
const SINGER = /^(singer|cantante|cantor|chanteur|sanger)\b/;
const PERFORMER = /^performer\b/;
/** How a form asks for a song, and what else it asks about one. */
const REQUEST =
  /^(what|which|who|your|welche[rs]?|quel(le)?|que|cual|qual|quale)\b|request|suggest|recommend|choice|pick|favou?rite|wunsch|\?$/;
const ABOUT_REQUEST =
  /^(why|when|how|where|is|do|did|can|have)\b|\b(by|for whom|reason|date|status|notes?|comments?)\b/;
/** Above "Name", and below any plain header. */
const ASKED_FOR = 2.5;

const LINK_MEANINGS = new Set<Meaning>(['address', 'id', 'spotify', 'youtube', 'file']);

const meaningsOf = dictionaryOf<Meaning>(WORDS, UNIT_WORDS);

const isUnit = (meaning: Meaning): meaning is Unit => meaning in UNIT_WORDS;

export function senseOf(header: string): HeaderSense {
  const words = wordsOf(header);
  const meanings = new Set(meaningsOf(words));
  meanings.delete('filler');
  const units = [...meanings].filter(isUnit);
  if (units.length === 0 && words.at(-1) === 's') units.push('seconds');
  const subject = [...meanings].filter((meaning) => !isUnit(meaning)).sort();
  const key = subject.join(' ');
  const onlyUnit = [...meanings].some(isUnit) && ['', 'time', 'track'].includes(key);
  return {
    ranks: onlyUnit
      ? { length: UNIT_ONLY }
      : ranksOf(subject, words.join(' ') + (header.endsWith('?') ? '?' : '')),
    units,
    linkKind: linkKindOf(subject),
    isTrackId: key === 'id track',
    mentionsSong: meanings.has('track'),
  };
}

function ranksOf(subject: Meaning[], words: string): HeaderSense['ranks'] {
  const ranks = RANKS[subject.join(' ')];
  if (ranks?.artist === PLAINEST && SINGER.test(words)) return { artist: PLAIN };
  if (ranks?.artist === PLAINEST && PERFORMER.test(words)) return RANKS['artist original'] ?? ranks;
  if (ranks || !REQUEST.test(words) || ABOUT_REQUEST.test(words)) return ranks ?? {};
  const known = subject.filter((meaning) => !['other', 'name', 'original'].includes(meaning));
  if (!known.every((meaning) => ['artist', 'track', 'title'].includes(meaning))) return {};
  const asksForSong =
    known.some((meaning) => meaning !== 'artist') || /^(\p{L}*wunsch|requests?)$/u.test(words);
  // "Who sings the song?"
  if (words.startsWith('who '))
    return known.length > 0 || /\bsings\b/.test(words) ? { artist: ASKED_FOR } : {};
  return { ...(known.includes('artist') && { artist: ASKED_FOR }), ...(asksForSong && { title: ASKED_FOR }) };
}

function linkKindOf(subject: Meaning[]): LinkKind | null {
  const others = subject.filter((meaning) => !LINK_MEANINGS.has(meaning));
  const aboutTheTrack = others.every(
    (meaning) =>
      meaning === 'track' || meaning === 'title' || (meaning === 'name' && subject.includes('file')),
  );
  if (!aboutTheTrack || others.length === subject.length) return null;
  if (subject.includes('file')) return 'file';
  if (subject.includes('youtube')) return others.includes('title') ? null : 'youtube';
  return subject.includes('id') || subject.includes('spotify') ? 'id' : 'address';
}

export const namesPlaylist = (header: string): boolean =>
  /^(name )?playlist( title)?$/.test(
    meaningsOf(wordsOf(header))
      .filter((meaning) => meaning !== 'filler')
      .sort()
      .join(' '),
  );

/** The fields that a row would name, if it were the header. */
export function fieldsNamed(cells: string[]): Set<string> {
  return new Set(cells.slice(0, 300).flatMap((cell) => Object.keys(senseOf(cell).ranks)));
}

/** Two cells are needed, or a title line such as "Artists and titles" could pass for the header. */
export function namesArtistAndTitle(cells: string[]): boolean {
  const fields = fieldsNamed(cells);
  return fields.has('artist') && fields.has('title') && cells.filter((cell) => cell.trim()).length > 1;
}
