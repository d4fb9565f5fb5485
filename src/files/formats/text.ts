import { Refusal } from '../../support/errors.ts';
import { WHAT_IS_READ } from '../bytes/binary.ts';
import type { TextSource } from '../bytes/encoding.ts';
import { linesOf } from '../bytes/lines.ts';
import type { FileLayout } from '../layout.ts';
import { excerpt, firstItems } from '../sampling.ts';
import { ColumnsUnclear, type FormatReader, type ReadOptions } from '../types.ts';
import { FORMATS } from './all.ts';
import { isDocument, rootOf, type TextFile } from './format.ts';

const SAMPLE_LINES = 3000;
const START_LENGTH = 4000;
const FENCE_OR_COMMENT = /^\s*(```\w*|\/\/.*)[\r\n]/;

export async function openTextFormat(source: TextSource, options: ReadOptions): Promise<FormatReader> {
  const addEncoding = (layout: FileLayout) => {
    layout.summary += `, ${source.encoding}`;
    layout.notes.unshift(...source.notes);
  };
  try {
    const reader = await openByContent(source, options);
    addEncoding(reader.layout);
    return reader;
  } catch (error) {
    if (error instanceof ColumnsUnclear) addEncoding(error.layout);
    throw error;
  }
}

async function openByContent(source: TextSource, options: ReadOptions): Promise<FormatReader> {
  let start = '';
  for await (const chunk of source.chunks()) {
    start += chunk;
    if (start.length > START_LENGTH) break;
  }
  start = start.slice(0, START_LENGTH).replace(/^\ufeff/, '');
  refuseWrappedDocument(start);
  const lines = () => linesOf(source, options.limits);
  async function* filledLines() {
    for await (const batch of lines()) yield batch.filter(({ text }) => text.trim() !== '');
  }
  // A document may be one line of any length.
  const sample = isDocument(start) ? [] : await firstItems(filledLines(), SAMPLE_LINES, 4);
  if (sample.length === 0 && !isDocument(start)) throw new Refusal('The file is empty. Export it again.');
  const file: TextFile = { source, options, start, sample, lines };
  for (const format of FORMATS) {
    const reader = await format.open(file);
    if (reader) return reader;
  }
  throw unknownDocument(start);
}

/** As copied from a chat or a web page. Its lines would otherwise be taken for a table. */
function refuseWrappedDocument(start: string): void {
  const [wrapping] = FENCE_OR_COMMENT.exec(start) ?? [];
  if (!wrapping || !isDocument(start.slice(wrapping.length))) return;
  throw new Refusal(
    `The file has other text around its JSON or XML. Remove "${excerpt(wrapping)}", and any such line at the end.`,
  );
}

function unknownDocument(start: string): Refusal {
  const root = rootOf(start) ?? '';
  const what = /^(html|head|body|table)$/i.test(root)
    ? 'a web page'
    : root === 'svg'
      ? 'an image (SVG)'
      : 'XML of an unknown kind';
  return new Refusal(`This is ${what}, not a list of tracks. ${WHAT_IS_READ}`);
}
