import type { TableRecord } from './table-row.ts';

/** A heading may end in what differs from show to show. */
const HEADING_CELLS = 3;

/** Most cells differ in length, which is quick to see. */
const isSame = (a: string, b = ''): boolean =>
  Math.abs(a.length - b.length) < 5 && a.trim().toLowerCase() === b.trim().toLowerCase();

const repeats = ({ cells }: TableRecord, earlier: TableRecord, count = earlier.cells.length): boolean =>
  earlier.cells.every((cell, index) => index >= count || isSame(cell, cells[index]));

/**
 * Files that were joined repeat their header, and a radio log also repeats the heading above it for each show.
 * `top` has the records down to the first header. The function that is returned must get the others in order.
 */
export function sectionReader(top: TableRecord[]): (record: TableRecord) => 'header' | 'heading' | 'row' {
  const header = top.at(-1);
  const heading = top.slice(0, -1);
  let linesLeft = 0;
  return (record) => {
    if (header && repeats(record, header)) {
      linesLeft = 0;
      return 'header';
    }
    const index = heading.findIndex(
      (line) =>
        line.cells.length === record.cells.length &&
        line.cells.slice(0, HEADING_CELLS).some(Boolean) &&
        repeats(record, line, HEADING_CELLS),
    );
    if (index >= 0) linesLeft = heading.length - index;
    return linesLeft-- > 0 ? 'heading' : 'row';
  };
}
