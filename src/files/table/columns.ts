import { isUuid } from '../../music/ids.ts';
import { isWebAddress } from '../../music/links/links.ts';
import { lengthStyleOf } from '../cells/length-style.ts';
import { readLength } from '../cells/lengths.ts';
import { bareLinkRow, linkOf } from '../cells/links.ts';
import { meansNothing } from '../cells/lists.ts';
import { splitAtDash } from '../cells/names.ts';
import { COLUMN_ROLES, type ColumnChoice, type ColumnRole, type FileLayout } from '../layout.ts';
import { median, shareOf } from '../sampling.ts';
import { isNumeric } from './header-row.ts';
import { type HeaderSense, PLAIN, UNIT_ONLY, WEAKEST } from './headers.ts';

export interface Column extends HeaderSense {
  index: number;
  header: string;
  isUnnamed: boolean;
  /** The sample's cells, without the empty ones. */
  values: string[];
}

interface Assignment {
  columns: FileLayout['columns'];
  notes: string[];
  /** Why the person has to choose. */
  doubts: string[];
}

const YES_OR_NO = /^(yes|no|true|false)$/i;

const isNeeded = (field: ColumnRole): boolean => field === 'artist' || field === 'title';
const quoted = (columns: Column[]): string =>
  columns
    .slice(0, 4)
    .map(({ header, index }) => `"${header}" (column ${index + 1})`)
    .join(' or ');

/** Gives each field the person's choice, or else the column whose header and values fit best. */
export function assignColumns(all: Column[], choice: ColumnChoice): Assignment {
  const result: Assignment = { columns: {}, notes: [], doubts: [] };
  const free = all.filter(({ index }) => !COLUMN_ROLES.some((field) => choice[field] === index));
  for (const field of COLUMN_ROLES) {
    const chosen = choice[field];
    const candidates =
      chosen === undefined ? bestFor(field, free) : all.filter(({ index }) => index === chosen);
    const [first] = candidates;
    if (!first) {
      if (typeof chosen === 'number')
        result.doubts.push(`There is no column ${chosen + 1}: the file has ${all.length}.`);
      else if (isNeeded(field))
        result.doubts.push(`The file has no ${field} column, and every track needs one.`);
      continue;
    }
    const differ = candidates.some(({ values }) => values.join('\n') !== first.values.join('\n'));
    // Minutes in one column and seconds in the next are no length on their own.
    const isPart =
      field === 'length' &&
      first.ranks.length === UNIT_ONLY &&
      candidates.some(({ values }) => values.every((value) => Number(value) < 60));
    if (differ && (isNeeded(field) || isPart)) {
      (isNeeded(field) ? result.doubts : result.notes).push(`The ${field} could be ${quoted(candidates)}.`);
      continue;
    }
    const song = field === 'title' && chosen === undefined ? songBesideMember(first, free) : undefined;
    if (song) {
      result.doubts.push(`The title could be ${quoted([first, song])}.`);
      continue;
    }
    result.columns[field] = first.index;
    const hasRival = field === 'title' && free.some((other) => other !== first && scoreOf(field, other) >= 2);
    const isVague =
      ['artist', 'genre'].includes(field) && (first.ranks[field] ?? 0) < PLAIN && !first.ranks.title;
    const isGuess = differ || hasRival || isVague;
    if (isGuess && chosen === undefined && field !== 'link') {
      result.notes.push(`The ${field} was taken from ${quoted([first])}.`);
    }
  }
  return result;
}

const isWordy = ({ values }: Column): boolean =>
  shareOf(values, (value) => /\p{L}{3}/u.test(value) && !isReference(value) && !YES_OR_NO.test(value)) > 0.8;

/** Where "Name" holds single words, as first names are, another column that speaks of a song may be the title. */
function songBesideMember({ ranks, values }: Column, others: Column[]): Column | undefined {
  if ((ranks.title ?? 0) > 2 || shareOf(values, (value) => !value.includes(' ')) < 0.8) return undefined;
  return others.find(
    (other) =>
      other.mentionsSong && !other.linkKind && Object.keys(other.ranks).length === 0 && isWordy(other),
  );
}

/** The column of links, in a table that has no words besides. */
export function onlyLinksOf(all: Column[]): Column | undefined {
  const hasNames = (column: Column) => column.ranks.artist || column.ranks.title || isWordy(column);
  const named = all.filter((column) => column.values.length > 0 && hasNames(column));
  if (named.length > 1) return undefined;
  const links = all.find(({ values }) => shareOf(values, (value) => bareLinkRow(0, value) !== null) > 0.8);
  return named.every((column) => column === links) ? links : undefined;
}

function bestFor(field: ColumnRole, columns: Column[]): Column[] {
  const scores = columns.map((column) => (field === 'link' ? linkScore(column) : scoreOf(field, column)));
  const best = scores.reduce((a, b) => Math.max(a, b), 0);
  return best > 0 ? columns.filter((_, index) => scores[index] === best) : [];
}

const isReference = (value: string): boolean =>
  /^(https?:\/\/|spotify:)|^(?=.*\d)(?=.*[a-z])[\da-zA-Z]{22}$/.test(value) || isUuid(value);

/** Values can rule a column out, or put it behind all others. */
function scoreOf(field: ColumnRole, column: Column): number {
  const rank = column.ranks[field] ?? 0;
  const { values } = column;
  if (rank === 0) return 0;
  if (values.length === 0) return rank / 100;
  if (field === 'length') return lengthScore(rank, column);
  if (shareOf(values, isReference) > 0.9) return values.length > 2 ? 0 : rank / 10;
  if (rank < PLAIN && shareOf(values, (value) => YES_OR_NO.test(value)) > 0.9) return 0;
  if (column.ranks.artist && column.ranks.title)
    return shareOf(values, (value) => !!splitAtDash(value)) > 0.5 ? rank : 0;
  if (shareOf(values, (value) => isNumeric(value) || /^[A-D]\d\d?$/.test(value)) < 0.9) return rank;
  // "1979" is a title and "311" a band, but a column of such numbers holds positions or ids.
  const distinct = new Set(values.map((value) => Number.parseInt(value, 10)));
  const areCodes =
    (rank < PLAIN && field !== 'title') || distinct.size > 10 || (distinct.has(1) && distinct.has(2));
  return areCodes ? 0 : rank / 10;
}

/** "Time" may just as well be when the track was played. */
function lengthScore(rank: number, { values, units }: Column): number {
  const stated = values.filter((value) => !meansNothing(value));
  const style = lengthStyleOf(stated, units);
  const lengths = stated.map((value) => readLength(value, style) ?? 0);
  if (shareOf(lengths, Number.isNaN) > 0.5) return rank === WEAKEST ? 0 : rank / 10;
  if (rank > WEAKEST) return rank + (units.length > 0 ? 0.5 : 0);
  const typical = median(lengths.filter((length) => length > 0)) ?? 0;
  const isTimeOfDay =
    shareOf(stated, (value) => value.includes(':')) > 0.5 && typical > (style.shiftedClock ? 480 : 600);
  return isTimeOfDay || ['microseconds', 'nanoseconds'].includes(style.unit) ? 0 : rank;
}

/** A web address wins over a file name, and a fuller column over an emptier one. */
function linkScore({ linkKind, values }: Column): number {
  if (linkKind === null) return 0;
  const links = values.flatMap((value) => linkOf(value, linkKind) ?? []);
  if (links.some(isWebAddress)) return 2 + links.filter(isWebAddress).length;
  if (links.length > 0) return 1 + shareOf(links, (link) => /\.\w{2,4}$/.test(link));
  return values.length === 0 && linkKind !== 'id' ? 0.5 : 0;
}
