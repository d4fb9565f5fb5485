import { Refusal } from '../../support/errors.ts';
import { WHAT_IS_READ } from '../bytes/binary.ts';
import { lengthNotes, lengthStyleOf } from '../cells/length-style.ts';
import { CLOCK } from '../cells/lengths.ts';
import { linkOf } from '../cells/links.ts';
import { clean, rejected } from '../cells/row.ts';
import { EXPORT_COLUMNS, isExportHeader } from '../export-header.ts';
import type { ColumnChoice, FileLayout } from '../layout.ts';
import { commonest, excerpt, firstItems, shareOf, shownRows } from '../sampling.ts';
import { ColumnsUnclear, type FileRow, type FormatReader, type ReadOptions } from '../types.ts';
import { assignColumns, type Column } from './columns.ts';
import { findDetailColumns } from './detail-columns.ts';
import { findHeaderRow, type HeaderRow } from './header-row.ts';
import { senseOf } from './headers.ts';
import { listsAlbums } from './other-things.ts';
import { playlistFinder } from './playlist-column.ts';
import { sectionReader } from './sections.ts';
import { rowReader, type TableRecord } from './table-row.ts';

/** Rows of cells, from text or from a workbook. Blank rows are left out. */
export interface Table {
  summary: string;
  /** Between cells, where the table is text. */
  delimiter?: string;
  /** Where the format names its columns apart from its rows. */
  headers?: string[];
  records(): AsyncIterable<TableRecord[]>;
}

const SAMPLE_ROWS = 500;

/** Decides from the first rows what the columns hold. */
export async function openTable(table: Table, options: ReadOptions): Promise<FormatReader> {
  const records = await firstItems(table.records(), SAMPLE_ROWS);
  if (records.length === 0) throw new Refusal('The file is empty: it has no rows. Export it again.');
  const rows = records.map(({ cells }) => cells.map(clean));
  const { names, start, note }: HeaderRow = table.headers
    ? { names: table.headers, start: 0 }
    : findHeaderRow(rows, options.columns?.hasHeader);
  const data = rows.slice(start);
  const all = columnsOf(names, data);
  if (!names && all.length < 2) throw new Refusal(`This text is not a list of tracks. ${WHAT_IS_READ}`);
  const isExport = isExportHeader(names ?? []);
  if (records.length === SAMPLE_ROWS && !isExport) {
    // A sorted file may begin with all its rows that lack an artist or a length.
    const matters = ({ ranks, index }: Column) =>
      ranks.artist === 4 || ranks.length || index === options.columns?.length;
    const unseen = all.filter((column) => column.values.length === 0 && matters(column));
    for (const column of unseen.slice(0, 3)) column.values = await laterValues(table, column);
  }

  const fixed = isExport
    ? Object.entries(EXPORT_COLUMNS).map(([field, name]) => [field, names?.indexOf(name)])
    : [];
  const choice: ColumnChoice = { ...Object.fromEntries(fixed), ...options.columns };
  const { columns, notes, doubts } = assignColumns(all, choice);
  if (choice.title === undefined && listsAlbums(all, columns)) {
    delete columns.title;
    doubts.push('This looks like a list of albums, not of tracks. Send a file with a row for each track.');
  }
  if (names && all.slice(names.length).some(({ values }) => values.length > 0)) {
    notes.push('Most rows have more cells than the header. Check that the columns are right.');
  }
  const layout: FileLayout = {
    summary: table.summary,
    headers: all.map(({ header }) => header),
    columns,
    sample: shownRows(data.slice(0, 5).map((cells) => cells.slice(0, all.length))),
    notes: note ? [note, ...notes] : notes,
  };
  if (doubts.length > 0) {
    const unnamed = !names && (choice.artist === undefined || choice.title === undefined);
    const cause = unnamed
      ? 'The file has no header that says which column is the artist and which the title.'
      : null;
    throw new ColumnsUnclear(cause ?? doubts.join(' '), layout);
  }

  const length = all[columns.length ?? -1];
  const lengthStyle =
    length && !isExport ? lengthStyleOf(length.values, length.units) : { unit: 'seconds' as const };
  if (length) layout.notes.push(...lengthNotes(lengthStyle, length.values, length.units));
  const details = findDetailColumns({ all, columns, rows: data, isExport });
  const { artistIds, albumArtistIds, ...detailColumns } = details;
  const firstLine = records[start]?.line ?? Number.POSITIVE_INFINITY;
  const toRow = rowReader({
    all,
    columns,
    details,
    lengthStyle,
    sample: data,
    isExport,
    delimiter: table.delimiter,
    isPadded: records.slice(start, start + 5).every(({ cells }) => cells[1]?.startsWith(' ')),
    limits: options.limits,
  });
  const top = names && !note ? records.slice(0, start) : [];
  async function* read<T>(pair: (row: FileRow, record: TableRecord) => T): AsyncIterable<T[]> {
    const placeOf = sectionReader(top);
    for await (const batch of table.records()) {
      const items: T[] = [];
      for (const record of batch) {
        const place = record.line < firstLine ? 'header' : placeOf(record);
        if (place === 'header') continue;
        const row =
          place === 'row'
            ? toRow(record)
            : rejected(
                record.line,
                'part of a heading, not a track',
                record.cells.join(table.delimiter ?? ', '),
              );
        items.push(pair(row, record));
      }
      yield items;
    }
  }
  const playlistOf = playlistFinder(all, records);
  return {
    layout: { ...layout, detailColumns },
    rows: () => read((row) => row),
    ...(playlistOf && { playlistRows: () => read((row, record) => ({ row, playlist: playlistOf(record) })) }),
  };
}

function columnsOf(names: string[] | null, data: string[][]): Column[] {
  const usualWidth = commonest(data.map((cells) => cells.length));
  const isRegular = data.length > 2 && shareOf(data, (cells) => cells.length === usualWidth) > 0.9;
  const width = names ? Math.max(names.length, isRegular ? usualWidth : 0) : usualWidth;
  // A history gives how long each track was on, which is not its length.
  const isHistory = names?.some((name) => /^start ?time$/i.test(name));
  const isTimePlayed = (name: string) =>
    (isHistory && /time$/i.test(name)) || /^play duration milli/i.test(name);
  return Array.from({ length: width }, (_, index) => {
    const name = names?.[index] ?? '';
    const values = data.map((cells) => cells[index] ?? '').filter((cell) => cell && cell !== name);
    const sense = senseOf(names ? (isTimePlayed(name) ? '' : name) : headerFor(values));
    return {
      ...sense,
      index,
      header: excerpt(name) || `Column ${index + 1}`,
      isUnnamed: name === '',
      values,
    };
  });
}

/** Lengths and links show without a header. */
function headerFor(values: string[]): string {
  if (shareOf(values, (value) => CLOCK.test(value)) > 0.8) return 'time';
  return shareOf(values, (value) => linkOf(value, 'address') !== null) > 0.8 ? 'link' : '';
}

/** For a column that is empty throughout the sample. */
function laterValues(table: Table, { index, header }: Column): Promise<string[]> {
  async function* values() {
    for await (const batch of table.records()) {
      yield batch.map(({ cells }) => clean(cells[index] ?? '')).filter((cell) => cell && cell !== header);
    }
  }
  return firstItems(values(), SAMPLE_ROWS);
}
