import { isCoverAddress } from '../../music/links/links.ts';
import { headerOf } from '../../music/tracks/track-fields.ts';
import { readNumber } from '../cells/details.ts';
import { areListPositions } from '../cells/list-positions.ts';
import { DETAIL_ROLES, type FileLayout } from '../layout.ts';
import { shareOf } from '../sampling.ts';
import type { Column } from './columns.ts';
import { type DetailSense, detailSenseOf } from './detail-headers.ts';
import { isNumeric } from './header-row.ts';
import { WEAKEST } from './headers.ts';

export type DetailColumns = Partial<Record<DetailSense['role'], number>>;

interface Sample {
  all: Column[];
  columns: FileLayout['columns'];
  rows: string[][];
  isExport: boolean;
}

/** Finds the further details among the columns that have no role. Nobody is asked: a doubtful one is left out. */
export function findDetailColumns(sample: Sample): DetailColumns {
  const taken = Object.values(sample.columns);
  const free = sample.all.filter(({ index, isUnnamed }) => !isUnnamed && !taken.includes(index));
  const found: DetailColumns = {};
  const best: DetailColumns = {};
  for (const column of free) {
    const own =
      sample.isExport &&
      DETAIL_ROLES.find((role) => role !== 'compilation' && headerOf(role) === column.header);
    const sense = own ? { role: own, rank: Number.POSITIVE_INFINITY } : detailSenseOf(column.header);
    if (!sense || !(own || valuesFit(sense, column, sample))) continue;
    const score = column.values.length > 0 ? sense.rank : sense.rank / 100;
    if (score <= (best[sense.role] ?? 0)) continue;
    best[sense.role] = score;
    found[sense.role] = column.index;
  }
  return found;
}

/** Spotify's addresses tell an artist's portrait from a cover. */
const isCover = (value: string): boolean => isCoverAddress(value) && !value.includes('/image/ab676161');

function valuesFit({ role, rank }: DetailSense, { index, values }: Column, sample: Sample): boolean {
  if (values.length === 0) return rank > WEAKEST;
  if (role === 'cover') return values.some(isCover);
  if (role === 'albumArtist')
    return values.length < 10 || shareOf(values, (value) => /^\d+$/.test(value)) < 0.9;
  if (role !== 'year' && role !== 'disc' && role !== 'trackNumber') return true;
  const numbers = values.map((value) => readNumber(role, value));
  // A whole date under "Date" is more often when the track was played.
  if (role === 'year' && rank === WEAKEST) return shareOf(values, (value) => /^\d{4}$/.test(value)) > 0.5;
  // Dates without a whole year still count, so that the person is warned of them.
  if (role === 'year') return numbers.some(Boolean) || shareOf(values, isNumeric) > 0.5;
  if (shareOf(numbers, Number.isNaN) > 0.5) return false;
  if (role === 'disc') return true;
  const { album = -1, artist = -1 } = sample.columns;
  const rows = sample.rows.map((cells) => ({
    number: readNumber(role, cells[index] ?? ''),
    group: cells[album] || (cells[artist] ?? ''),
  }));
  return !areListPositions(rows, rank === WEAKEST ? 2 : undefined);
}
