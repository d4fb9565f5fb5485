import type { RejectedRow } from './types.ts';
import { csvRows } from './write-csv.ts';

const oneLine = (text: string): string => text.replace(/(?!\t)\p{Cc}+/gu, ' ').trim();

export function rejectedToCsv(rows: RejectedRow[]): Buffer {
  const cells = rows.map(({ line, reason, text }) => [String(line), oneLine(reason), oneLine(text)]);
  return csvRows([['line', 'reason', 'row'], ...cells], { bom: true });
}
