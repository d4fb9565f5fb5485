import { isUuid } from '../../music/ids.ts';
import { characterCount } from '../../music/names.ts';
import { Refusal } from '../../support/errors.ts';
import { splitAtDash } from '../cells/names.ts';
import { TUTORIAL_HEADER } from '../export-header.ts';
import { commonest, shareOf } from '../sampling.ts';
import { fieldsNamed, type HeaderSense, namesArtistAndTitle, PLAIN, senseOf } from './headers.ts';

export const MAX_TITLE_LINES = 30;

export interface HeaderRow {
  /** Null where nothing tells what the columns are. */
  names: string[] | null;
  /** The index of the first row of data. */
  start: number;
  note?: string;
}

export const isNumeric = (cell: string): boolean => /^\d[\d.,:/ -]*$/.test(cell);
const filled = (cells: string[]): number => cells.filter(Boolean).length;

/** Finds the header among the first rows, below any title lines. */
export function findHeaderRow(rows: string[][], hasHeader?: boolean): HeaderRow {
  const top = rows.slice(0, MAX_TITLE_LINES);
  const named = hasHeader === false ? -1 : top.findIndex(namesArtistAndTitle);
  if (named >= 0) return { names: withRowNames(rows[named] ?? [], rows.slice(named + 1)), start: named + 1 };

  if (hasHeader === undefined && top.some(isVideoHeader)) {
    throw new Refusal(
      'The file lists only the ids of videos, without names. Send "music library songs.csv" from the same Google Takeout, or export the playlist with a service such as TuneMyMusic.',
    );
  }
  const isTable = commonest(rows.map(filled)) > 1;
  const first = Math.max(0, isTable ? top.findIndex((cells) => filled(cells) > 1) : 0);
  const [cells = [], ...below] = rows.slice(first);
  if (isArtistList(cells, below)) {
    throw new Refusal(
      'This is a list of artists, without tracks. Artists come with their tracks: import the file of songs, and they are listed by themselves.',
    );
  }
  if (hasHeader ?? looksLikeHeader(cells, below)) return { names: cells, start: first + 1 };
  const known = KNOWN_SHAPES.find((shape) => shareOf([cells, ...below], shape.fits) >= shape.share);
  if (!known) return { names: null, start: first };
  return { names: known.names, start: first, note: `The file has no header, and was read as ${known.what}.` };
}

/** Google Takeout's playlists have an id and a time for each video. */
const isVideoHeader = ([first = '', ...rest]: string[]): boolean =>
  /^video.?id$/i.test(first) && filled(rest) <= 1 && fieldsNamed(rest).size === 0;

/** R writes a first column of row numbers, and no header for it. */
function withRowNames(names: string[], rows: string[][]): string[] {
  const numbered = (cells: string[]) => cells.length === names.length + 1 && /^\d+$/.test(cells[0] ?? '');
  const isNumbered = rows.length > 1 && rows.every(numbered) && rows.some((cells) => cells.at(-1));
  return isNumbered && fieldsNamed(names.slice(0, 1)).size > 0 ? ['', ...names] : names;
}

function looksLikeHeader(cells: string[], below: string[][]): boolean {
  if (cells.some(isNumeric)) return false;
  // "Name" is a song too, but seldom in the first column.
  const isPlain = ({ ranks }: HeaderSense, column: number) =>
    Math.max(ranks.artist ?? 0, ranks.title ?? 0) >= (column === 0 ? PLAIN - 1 : PLAIN);
  if (fieldsNamed(cells).size > 1 || cells.map(senseOf).some(isPlain)) return true;
  if (cells.some((cell, column) => senseOf(cell).linkKind && below[0]?.[column]?.includes('://')))
    return true;
  // Words that stand above a column of numbers, in whatever language.
  return cells.some(
    (cell, column) =>
      /\p{L}{3}/u.test(cell) && below.length > 1 && below.every((row) => isNumeric(row[column] ?? '')),
  );
}

function isArtistList(first: string[], below: string[][]): boolean {
  const isFiled = ([letter = '', name = '', ...rest]: string[]) =>
    characterCount(letter) === 1 && filled(rest) === 0 && name.toUpperCase().startsWith(letter.toUpperCase());
  return (
    shareOf(below.length > 0 ? below : [first], isFiled) >= 0.7 &&
    !below.every(([cell]) => isNumeric(cell ?? ''))
  );
}

/** Files without a header whose columns can be told from their values. */
const KNOWN_SHAPES = [
  {
    what: `the tutorial's songs.csv (${TUTORIAL_HEADER.join(', ')})`,
    names: TUTORIAL_HEADER,
    share: 0.6,
    fits: (cells: string[]) =>
      cells.length >= 6 &&
      filled(cells.slice(6)) === 0 &&
      isUuid(cells[0] ?? '') &&
      /^\d*$/.test(cells[4] ?? ''),
  },
  {
    what: 'Last.fm scrobbles (artist, album, title, date)',
    names: ['artist', 'album', 'title', 'date'],
    share: 0.6,
    fits: (cells: string[]) =>
      cells.length === 4 && /^\d\d [A-Z][a-z]{2} \d{4},? \d\d:\d\d$/.test(cells[3] ?? ''),
  },
  {
    what: 'lines of "Artist - Title"',
    names: ['Artist - Title'],
    share: 0.8,
    fits: (cells: string[]) => filled(cells) === 1 && splitAtDash(cells[0] ?? '') !== null,
  },
];
