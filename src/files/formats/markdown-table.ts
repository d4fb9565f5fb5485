import type { Line } from '../bytes/lines.ts';
import { withoutMarkdown } from '../cells/markdown.ts';
import { senseOf } from '../table/headers.ts';
import { openTable } from '../table/table.ts';
import type { TableRecord } from '../table/table-row.ts';
import type { Format } from './format.ts';

const isRule = (text: string): boolean =>
  /^[\s|:+-]+$/.test(text) && text.includes('|') && text.includes('-');

const cellsOf = (text: string): string[] =>
  text
    .trim()
    .replace(/^\||(?<!\\)\|$/g, '')
    .split(/(?<!\\)\|/);

async function* recordsOf(batches: AsyncIterable<Line[]>): AsyncIterable<TableRecord[]> {
  let isLink: boolean[] | undefined;
  for await (const batch of batches) {
    yield batch
      .filter(({ text }) => text.includes('|') && !/^[\s|:+-]+$/.test(text))
      .map(({ number, text }) => {
        const cells = cellsOf(text).map((cell) => withoutMarkdown(cell.trim()));
        isLink ??= cells.map((cell) => senseOf(cell.text).linkKind !== null);
        return {
          line: number,
          cells: cells.map((cell, index) => (isLink?.[index] && cell.link) || cell.text),
        };
      });
  }
}

export const markdownTable: Format = {
  extensions: ['md'],
  open({ sample, lines, options }) {
    const rule = sample.slice(0, 100).findIndex(({ text }) => isRule(text));
    const [header, row] = [sample[rule - 1]?.text ?? '', sample[rule]?.text ?? ''];
    const width = cellsOf(header).length;
    // A row of dashes further down a table of pipes is only an empty row.
    const isFirstRow = !sample[rule - 2]?.text.includes('|');
    if (!header.includes('|') || !isFirstRow || cellsOf(row.replaceAll('+', '|')).length !== width)
      return null;
    return openTable(
      { summary: 'Markdown table', delimiter: '|', records: () => recordsOf(lines()) },
      options,
    );
  },
};
