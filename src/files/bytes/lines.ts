import { exceedsRecordLimit, recordTooLong } from '../limits.ts';
import type { FileLimits } from '../types.ts';
import type { TextSource } from './encoding.ts';

export interface Line {
  /** From 1. */
  number: number;
  text: string;
}

const LINE_END = /\r\n|\n|\r/;
const CODE_FENCE = /^```\w*$/;

/** Batches of lines, whatever ends them. Marks are dropped from every line, since files get joined. */
export async function* linesOf(source: TextSource, limits: FileLimits): AsyncIterable<Line[]> {
  let number = 0;
  const toLine = (text: string): Line => {
    number++;
    if (exceedsRecordLimit(text, limits)) throw recordTooLong(number, limits);
    if (text[0] === '`' && CODE_FENCE.test(text)) return { number, text: '' };
    return { number, text: text[0] === '\ufeff' ? text.slice(1) : text };
  };
  let rest = '';
  let endedInReturn = false;
  for await (const chunk of source.chunks()) {
    if (chunk === '') continue;
    const text = rest + (endedInReturn && chunk[0] === '\n' ? chunk.slice(1) : chunk);
    endedInReturn = chunk.endsWith('\r');
    const texts = text.split(text.includes('\r') ? LINE_END : '\n');
    rest = texts.pop() ?? '';
    yield texts.map(toLine);
    if (exceedsRecordLimit(rest, limits)) throw recordTooLong(number + 1, limits);
  }
  if (rest !== '') yield [toLine(rest)];
}
