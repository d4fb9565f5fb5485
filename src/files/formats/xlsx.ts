import { posix } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { Refusal } from '../../support/errors.ts';
import { formatSize } from '../../support/words.ts';
import type { ByteSource } from '../bytes/source.ts';
import { exceedsRecordLimit, fileTooLarge, recordTooLong } from '../limits.ts';
import { excerpt } from '../sampling.ts';
import type { Table } from '../table/table.ts';
import type { TableRecord } from '../table/table-row.ts';
import type { FileLimits } from '../types.ts';
import { columnOf, dayZeroOf, shownNumber, unescaped } from './xlsx-cells.ts';
import { type Merges, mergeFiller, mergesOf } from './xlsx-merges.ts';
import { walkXml, type XmlElement } from './xml/walk.ts';

interface Sheet extends Table {
  progress(): number;
}

const LAST_COLUMN = 1000;

/** Text of a cell, but not the reading aids above Japanese names. */
const isCellText = ({ name, parent }: XmlElement): boolean => name === 't' && parent?.name !== 'rPh';

/** A workbook's visible sheets. They are streamed, where the usual libraries hold every cell in memory. */
export async function sheetsOf(parts: Map<string, ByteSource>, limits: FileLimits): Promise<Sheet[]> {
  const hugeCell = () =>
    new Refusal(
      `A cell is longer than ${formatSize(limits.maxRecordBytes)}, the limit for one row. Shorten or remove it.`,
    );

  async function* textOf(part: ByteSource): AsyncIterable<string> {
    const decoder = new StringDecoder('utf8');
    for await (const chunk of part.chunks()) yield decoder.write(chunk);
  }

  async function collect<T>(path: string, pick: (element: XmlElement) => T | undefined): Promise<T[]> {
    const part = parts.get(path);
    const batches: T[][] = [];
    if (part) for await (const batch of walkXml(textOf(part), limits, pick, hugeCell)) batches.push(batch);
    return batches.flat();
  }

  const attributesOf = (path: string, element: string, parent: string) =>
    collect(path, (each) =>
      each.name === element && each.parent?.name === parent ? each.attributes : undefined,
    );

  let pending = '';
  const takeText = () => {
    const text = unescaped(pending);
    pending = '';
    return text;
  };
  const strings = await collect('xl/sharedStrings.xml', (element) => {
    if (isCellText(element)) pending += element.text;
    return element.name === 'si' ? takeText() : undefined;
  });
  const custom = await attributesOf('xl/styles.xml', 'numFmt', 'numFmts');
  const codes = new Map(custom.map((format) => [format.numFmtId, format.formatCode]));
  const styles = await attributesOf('xl/styles.xml', 'xf', 'cellXfs');
  const [properties] = await attributesOf('xl/workbook.xml', 'workbookPr', 'workbook');
  const dayZero = dayZeroOf(properties?.date1904);

  async function* recordsOf(part: ByteSource, merges: Promise<Merges>): AsyncIterable<TableRecord[]> {
    const fillMerged = mergeFiller(await merges);
    let cells: string[] = [];
    let [line, value, size] = [0, '', 0];
    yield* walkXml(textOf(part), limits, onClose, () => recordTooLong(line + 1, limits));

    function onClose(element: XmlElement): TableRecord | undefined {
      const { name, attributes } = element;
      if (name === 'v' || isCellText(element)) value += element.text;
      if (name === 'c') {
        const column = columnOf(attributes.r) ?? cells.length;
        const format = styles[Number(attributes.s ?? 0)]?.numFmtId;
        if (column < LAST_COLUMN && (value !== '' || !attributes.r)) {
          cells[column] = cellText(value, attributes.t ?? 'n', Number(format), codes.get(format));
        }
        value = '';
      }
      if (name !== 'row') return undefined;
      line = Number(attributes.r) || line + 1;
      if (cells.some(Boolean)) fillMerged(line, cells);
      const record = { line, cells: Array.from(cells, (cell) => cell ?? '') };
      cells = [];
      const text = record.cells.join('');
      if (exceedsRecordLimit(text, limits)) throw recordTooLong(line, limits);
      // Cells can share one long text, so the archive's size is no bound.
      size += text.length;
      if (size > limits.maxBytes) throw fileTooLarge(limits, 'unpacks to');
      return text.trim() === '' ? undefined : record;
    }
  }

  function cellText(value: string, type: string, formatId: number, formatCode: string | undefined): string {
    if (type === 's') return strings[Number(value)] ?? '';
    if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
    return type === 'n' ? shownNumber(value, formatId, formatCode, dayZero) : unescaped(value);
  }

  const relations = await attributesOf('xl/_rels/workbook.xml.rels', 'Relationship', 'Relationships');
  const targets = new Map(relations.map((relation) => [relation.Id, relation.Target ?? '']));
  return (await attributesOf('xl/workbook.xml', 'sheet', 'sheets')).flatMap((sheet) => {
    const id = Object.entries(sheet).find(([key]) => key.endsWith(':id'))?.[1];
    const part = parts.get(posix.resolve('/xl', targets.get(id) ?? '').slice(1));
    if (!part || /hidden/i.test(sheet.state ?? '')) return [];
    let merges: Promise<Merges> | undefined;
    return {
      summary: `Excel workbook, sheet "${excerpt(sheet.name ?? '')}"`,
      records() {
        merges ??= mergesOf(part);
        return recordsOf(part, merges);
      },
      progress: part.progress,
    };
  });
}
