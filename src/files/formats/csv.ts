import { openTable } from '../table/table.ts';
import { delimitedRecords } from './delimited.ts';
import { DELIMITERS, detectDialect } from './dialect.ts';
import type { Format } from './format.ts';

export const csv: Format = {
  extensions: ['csv', 'tsv', 'tab', 'psv', 'txt'],
  open({ sample, lines, options }) {
    const dialect = sample.length > 0 && detectDialect(sample.map(({ text }) => text));
    if (!dialect) return null;
    const { delimiter } = dialect;
    const summary = `CSV with ${DELIMITERS[delimiter] ?? `"${delimiter}"`}`;
    const records = () => delimitedRecords(lines(), dialect, options.limits);
    return openTable({ summary, delimiter, records }, options);
  },
};
