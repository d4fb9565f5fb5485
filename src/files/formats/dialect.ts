import { commonest, shareOf } from '../sampling.ts';
import { MAX_TITLE_LINES } from '../table/header-row.ts';
import { namesArtistAndTitle } from '../table/headers.ts';
import { formOf } from './list/forms.ts';
import { labelsOf } from './list/marks.ts';
import { quoteRules } from './quotes.ts';

export interface Dialect {
  delimiter: string;
  /** The usual number of cells. */
  width: number;
  /** `csv`: a quote that opens a cell must close. `none`: quotes belong to names. `unseen`: the sample had no telling ones. */
  quoting: 'csv' | 'none' | 'unseen';
}

export const DELIMITERS: Record<string, string> = {
  '\t': 'tabs',
  '|': 'pipes',
  ';': 'semicolons',
  ',': 'commas',
};

/** Excel's hint, on the first line. */
export const SEPARATOR_LINE = /^"?sep=([\t|;,:~])"?[\t|;, ]*$/i;

/** How these first, non-blank lines divide into cells; null where they are a typed list. */
export function detectDialect(lines: string[]): Dialect | null {
  const stated = SEPARATOR_LINE.exec(lines[0] ?? '')?.[1];
  const body = stated ? lines.slice(1) : lines;
  const trials = (stated ? [stated] : Object.keys(DELIMITERS)).map((delimiter) => trial(body, delimiter));
  const best = trials.reduce((a, b) => (b.score > a.score ? b : a));
  const isTable = stated || best.hasHeader || (best.agreement > 0.9 && best.isTight);
  if (!isTable && shareNamed(body) >= (best.agreement > 0.6 ? 0.6 : 0.4)) return null;
  const delimiter = best.score > 0 ? best.delimiter : (stated ?? ',');
  return { delimiter, width: best.width, quoting: quotingOf(body, delimiter) };
}

/** The share of lines that a typed list's rules can split. Links alone count as such a list. */
function shareNamed(lines: string[]): number {
  const labels = labelsOf(lines);
  const { split } = formOf(labels);
  return labels.length === 0 ? 1 : shareOf(labels, (label) => split(label) !== null);
}

function trial(lines: string[], delimiter: string) {
  const rows = lines.slice(0, 200).map(quoteRules(delimiter).splitLoosely);
  const header = rows
    .slice(0, MAX_TITLE_LINES)
    .find((cells) => cells.length > 1 && namesArtistAndTitle(cells));
  const width = header?.length ?? commonest(rows.map((cells) => cells.length));
  const agreement = width > 1 ? shareOf(rows, (cells) => cells.length === width) : 0;
  // In names, a comma is followed by a space, or stands between digits.
  const isTight =
    delimiter === '\t' ||
    shareOf(lines, (line) => line.replace(/[,;|] |\d,\d{3}\b/g, '').includes(delimiter)) > 0.8;
  const score = (header ? 10 : 0) + agreement * (isTight ? 1 : 0.7);
  return { delimiter, width, agreement, isTight, hasHeader: header !== undefined, score };
}

/** iTunes and DJ tools quote nothing, so a title of theirs may well begin with a quote. */
function quotingOf(lines: string[], delimiter: string): Dialect['quoting'] {
  if (delimiter === ',') return 'csv';
  const quotedCell = new RegExp(`(?<=^|[${delimiter}]) *"((?:[^"]|"")*)" *(?=$|[${delimiter}])`, 'g');
  const hasQuotedCell = (line: string) => line.search(quotedCell) >= 0;
  if (hasQuotedCell(lines[0] ?? '') || (lines.length > 2 && shareOf(lines.slice(1), hasQuotedCell) > 0.8))
    return 'csv';
  const withQuotes = lines.filter((line) => line.includes('"'));
  const { stateOf } = quoteRules(delimiter);
  const bare = shareOf(
    withQuotes,
    (line) =>
      stateOf(line) === 'stray' || (stateOf(line) === 'closed' && line.replace(quotedCell, '').includes('"')),
  );
  const needed = shareOf(withQuotes, (line) =>
    [...line.matchAll(quotedCell)].some(([, text = '']) => text.includes('"') || text.includes(delimiter)),
  );
  if (bare > needed) return 'none';
  return needed > 0 || delimiter === ';' ? 'csv' : 'unseen';
}
