import { Refusal } from '../../support/errors.ts';
import { formatSize } from '../../support/words.ts';
import type { Line } from '../bytes/lines.ts';
import type { TableRecord } from '../table/table-row.ts';
import type { FileLimits } from '../types.ts';
import { type Dialect, SEPARATOR_LINE } from './dialect.ts';
import { quoteRules } from './quotes.ts';

/** How far a quote is followed in a file that may not use quoting at all. */
const MAX_DOUBTFUL_LINES = 50;

const neverClosed = (line: number, detail = ''): Refusal =>
  new Refusal(`A quote (") opens on line ${line} and is never closed${detail}. Close it or remove it.`);

/**
 * Groups lines into records, so that each knows its line and one stray quote cannot swallow the rows after it.
 * Records with sound quoting go to csv-parse; the others need only splitting, which is several times faster.
 */
export async function* delimitedRecords(
  batches: AsyncIterable<Line[]>,
  { delimiter, width, quoting }: Dialect,
  limits: FileLimits,
): AsyncIterable<TableRecord[]> {
  const { stateOf, splitLoosely } = quoteRules(delimiter);
  const blank = new RegExp(`^[\\s\\0\\x1a"${delimiter}]*$`);
  const needsQuotes = new RegExp(
    `(?:^|[${delimiter}]) *"[^"]*(?:""|[${delimiter}${quoting === 'unseen' ? ',' : ''}])`,
  );
  const isWholeRow = (text: string) => text.split(delimiter).length === width;

  /** The lines of the record that opens a quote at `start`; none where that quote belongs to a name. */
  function spanned(lines: Line[], start: number, isLast: boolean): string[] | 'unfinished' {
    const { number, text } = lines[start] as Line;
    const texts = [text];
    let size = Buffer.byteLength(text);
    while (quoting === 'csv' || texts.length < MAX_DOUBTFUL_LINES) {
      const next = lines[start + texts.length]?.text;
      if (next === undefined && !isLast) return 'unfinished';
      if (next === undefined) break;
      texts.push(next);
      size += Buffer.byteLength(next) + 1;
      if (size > limits.maxRecordBytes) {
        if (quoting !== 'csv') break;
        throw neverClosed(number, ` within ${formatSize(limits.maxRecordBytes)}, the limit for one row`);
      }
      const state = next.includes('"') ? stateOf(`"${next}`) : 'open';
      if (state === 'open') continue;
      const swallowsRows = width + texts.length > 4 && texts.every((each) => each === '' || isWholeRow(each));
      if (state === 'stray' || swallowsRows) break;
      const joined = texts.join('\n');
      if (quoting === 'csv' || [width, joined.split(delimiter).length].includes(splitLoosely(joined).length))
        return texts;
      break;
    }
    if (quoting === 'csv') throw neverClosed(number);
    return [];
  }

  async function toRecords(lines: Line[], isLast: boolean): Promise<[TableRecord[], rest: Line[]]> {
    const records: TableRecord[] = [];
    const quoted = new Map<TableRecord, string>();
    let index = 0;
    for (; index < lines.length; index++) {
      const { number, text } = lines[index] as Line;
      if (blank.test(text) || (number === 1 && SEPARATOR_LINE.test(text))) continue;
      const record: TableRecord = { line: number, cells: [] };
      const state = text.includes('"') ? stateOf(text) : null;
      const unescaped =
        state && state !== 'closed' && quoting === 'csv' ? text.replaceAll('\\"', '""') : text;
      if (unescaped !== text && stateOf(unescaped) === 'closed') quoted.set(record, unescaped);
      else if (state === 'open') {
        const texts = spanned(lines, index, isLast);
        if (texts === 'unfinished') break;
        if (texts.length > 0) quoted.set(record, texts.join('\n'));
        else record.cells = text.split(delimiter);
        index += Math.max(0, texts.length - 1);
      } else if (state === 'closed' && (quoting === 'csv' || isQuotedAfterAll(text)))
        quoted.set(record, text);
      else record.cells = state && quoting === 'csv' ? splitLoosely(text) : text.split(delimiter);
      records.push(record);
    }
    if (quoted.size > 0) await parseQuoted(quoted);
    return [records, lines.slice(index)];
  }

  const isQuotedAfterAll = (text: string): boolean =>
    needsQuotes.test(text) && (!isWholeRow(text) || splitLoosely(text).length === width);

  async function parseQuoted(quoted: Map<TableRecord, string>): Promise<void> {
    const { parse } = await import('csv-parse/sync');
    const options = { delimiter, record_delimiter: '\n', relax_column_count: true, relax_quotes: true };
    const padded = new RegExp(`(?:^|[${delimiter}]) +"|" +(?:$|[${delimiter}])`);
    const tight = [...quoted].filter(([, text]) => !padded.test(text));
    const parsed = parse(tight.map(([, text]) => `${text}\n`).join(''), options);
    for (const [index, [record]] of tight.entries()) record.cells = parsed[index] ?? [];
    for (const [record, text] of quoted) {
      if (record.cells.length === 0) record.cells = splitLoosely(text);
      // A spreadsheet that expected another delimiter saves each row as one quoted cell.
      const inner = record.cells.length === 1 && width > 1 ? splitLoosely(record.cells[0] ?? '') : [];
      if (inner.length === width && text.includes('""')) record.cells = inner;
    }
  }

  let rest: Line[] = [];
  for await (const batch of batches) {
    const [records, unfinished] = await toRecords(rest.concat(batch), false);
    rest = unfinished;
    yield records;
  }
  if (rest.length > 0) yield (await toRecords(rest, true))[0];
}
