import type { FileLayout } from '../layout.ts';
import { shareOf } from '../sampling.ts';
import type { Column } from './columns.ts';
import { isNumeric } from './header-row.ts';

/** An id, a number or a time. */
const CODE = /^\S*\d\S*$|^[\d :/.-]+$/;

interface Shape {
  all: Column[];
  columns: FileLayout['columns'];
  sample: string[][];
  delimiter: string | undefined;
  isPadded: boolean;
}

/**
 * A delimiter in an unquoted cell pushes the cells after it into the wrong columns. The function that is
 * returned gives a row's cells as far as they are surely in place, or null if the artist or title may not be.
 */
export function spareCellRule({ all, columns, sample, delimiter, isPadded }: Shape) {
  // Where every line ends in a delimiter, the last column is no column.
  const width = all.length - (all.at(-1)?.isUnnamed ? 1 : 0);
  const lastName = Math.max(columns.artist ?? 0, columns.title ?? 0);
  const regular = sample.filter((cells) => cells.length <= all.length);
  const holdsNumbers = (index: number) =>
    shareOf(
      (regular.length > 0 ? regular : sample).map((cells) => cells[index] ?? '').filter(Boolean),
      isNumeric,
    ) > 0.8;
  // A number under a column of numbers shows that nothing before it has moved.
  const anchors = all.map(({ index }) => index).filter((index) => index > lastName && holdsNumbers(index));
  // Without such a column, any text before the names may be what overflowed.
  const followsText = all
    .slice(0, lastName)
    .some(
      ({ index, values }) =>
        index !== columns.artist &&
        index !== columns.title &&
        shareOf(values, (value) => !CODE.test(value)) > 0.2,
    );
  /** As in "Earth, Wind" and "10,000". */
  const continues = (cell: string, index: number, cells: string[]) =>
    (!isPadded && /^ \S/.test(cell)) ||
    (/^\d{3}\b/.test(cell) && /(^|\D)\d{1,3}$/.test(cells[index - 1] ?? '') && !anchors.includes(index));

  return (cells: string[]): string[] | null => {
    if (delimiter === undefined || cells.length <= all.length) return cells;
    const isShifted =
      cells.slice(width).some((cell) => cell.trim()) ||
      (delimiter === ',' && !isPadded && cells.some((cell) => /^ \S/.test(cell)));
    if (!isShifted) return cells;
    const moved = anchors.find((index) => cells[index] && !isNumeric(cells[index].trim())) ?? width;
    const anchor = anchors.findLast((index) => index < moved && cells[index]);
    const isNameCut = cells.slice(0, lastName + 2).some(continues);
    const hasMovedAfterNames = moved < width && moved === lastName + 1;
    const mayBeCut = anchor === undefined && (followsText || hasMovedAfterNames);
    if (isNameCut || mayBeCut) return null;
    const last = anchor ?? lastName;
    // A list of genres is sound as far as it goes.
    return cells.slice(0, last + (columns.genre === last + 1 ? 2 : 1));
  };
}
