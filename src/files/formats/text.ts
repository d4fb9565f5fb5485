import { Refusal } from '../../support/errors.ts';
import { WHAT_IS_READ } from '../bytes/binary.ts';
import type { TextSource } from '../bytes/encoding.ts';
import { linesOf } from '../bytes/lines.ts';
import type { FileLayout } from '../layout.ts';
import { firstItems } from '../sampling.ts';
import { openTable } from '../table/table.ts';
import { ColumnsUnclear, type FormatReader, type ReadOptions } from '../types.ts';
import { delimitedRecords } from './delimited.ts';
import { DELIMITERS, detectDialect } from './dialect.ts';
import { openList } from './list.ts';
import { isM3u, openM3u } from './m3u.ts';

const SAMPLE_LINES = 3000;
const XML = /^\s*<(\?xml|!doctype|!--|(html|svg|playlist|plist|DJ_PLAYLISTS|NML|VirtualDJ_Database)[\s>])/i;
const JSON_TEXT = /^\s*(\[\s*)?\{\s*"[^"\n]*"\s*:/;

export async function openTextFormat(source: TextSource, options: ReadOptions): Promise<FormatReader> {
  const addEncoding = (layout: FileLayout) => {
    layout.summary += `, ${source.encoding}`;
    layout.notes.unshift(...source.notes);
  };
  try {
    const reading = await openByContent(source, options);
    addEncoding(reading.layout);
    return reading;
  } catch (error) {
    if (error instanceof ColumnsUnclear) addEncoding(error.layout);
    throw error;
  }
}

async function openByContent(source: TextSource, options: ReadOptions): Promise<FormatReader> {
  const { limits } = options;
  let start = '';
  for await (const chunk of source.chunks()) {
    start += chunk;
    if (start.length > 2000) break;
  }
  start = start.slice(0, 4000);
  if (XML.test(start)) return (await import('./xml.ts')).openXml(source, start, limits);
  if (JSON_TEXT.test(start)) throw new Refusal(`This is JSON, which cannot be imported. ${WHAT_IS_READ}`);

  const lines = () => linesOf(source, limits);
  async function* filledLines() {
    for await (const batch of lines()) yield batch.filter(({ text }) => text.trim() !== '');
  }
  const sample = await firstItems(filledLines(), SAMPLE_LINES, 4);
  if (sample.length === 0) throw new Refusal('The file is empty. Export it again.');
  const texts = sample.map(({ text }) => text);
  if (isM3u(texts)) return openM3u(lines, limits);
  const dialect = detectDialect(texts);
  if (!dialect) return openList(lines, sample, limits);
  const { delimiter } = dialect;
  const summary = `CSV with ${DELIMITERS[delimiter] ?? `"${delimiter}"`}`;
  return openTable(
    { summary, delimiter, records: () => delimitedRecords(lines(), dialect, limits) },
    options,
  );
}
