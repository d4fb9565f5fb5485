import { Refusal } from '../../support/errors.ts';
import { WHAT_IS_READ } from '../bytes/binary.ts';
import { lengthNotes, lengthStyleOf } from '../cells/length-style.ts';
import { CLOCK } from '../cells/lengths.ts';
import { bareLinkRow, linkOf } from '../cells/links.ts';
import { clean, rejected } from '../cells/row.ts';
import { EXPORT_COLUMNS, isExportHeader } from '../export-header.ts';
import { type ColumnChoice, type FileLayout, layoutWithoutColumns } from '../layout.ts';
import { commonest, excerpt, firstItems, shareOf, shownRows } from '../sampling.ts';
import { ColumnsUnclear, type FileRow, type FormatReader, type ReadOptions } from '../types.ts';
import { assignColumns, type Column, onlyLinksOf } from './columns.ts';
import { findDetailColumns } from './detail-columns.ts';
import { findHeaderRow, type HeaderRow } from './header-row.ts';
import { PLAIN, senseOf } from './headers.ts';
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
const UNKNOWN_COLUMNS =
  'The bot cannot tell from the first row which column is the artist and which the title.';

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
  const links = onlyLinksOf(all);
  if (links) return openLinks(table, links, records[start]?.line ?? 0);
  if (!names && all.length < 2) {
    throw new Refusal(
      table.delimiter
        ? `This text is not a list of tracks. ${WHAT_IS_READ}`
        : 'This table has only one column, and its cells are not in the form "Artist - Title". Give the artists and the titles a column each.',
    );
  }
  const isExport = isExportHeader(names ?? []);
  if (records.length === SAMPLE_ROWS && !isExport) await fillEmptyColumns(table, all, options.columns);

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
    const needsHeader = !names && (choice.artist === undefined || choice.title === undefined);
    throw new ColumnsUnclear(needsHeader ? UNKNOWN_COLUMNS : doubts.join(' '), layout);
  }

  const length = all[columns.length ?? -1];
  const lengthStyle =
    length && !isExport ? lengthStyleOf(length.values, length.units) : { unit: 'seconds' as const };
  if (length) layout.notes.push(...lengthNotes(lengthStyle, length.values, length.units));
  const details = findDetailColumns({ all, columns, rows: data, isExport });
  const { artistIds, albumArtistIds, ...detailColumns } = details;
  const firstLine = records[start]?.line ?? Number.POSITIVE_INFINITY;
  const readRow = rowReader({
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
  const rejectHeading = ({ line, cells }: TableRecord) =>
    rejected(line, 'part of a heading, not a track', cells.join(table.delimiter ?? ', '));
  async function* read<T>(pair: (row: FileRow, record: TableRecord) => T): AsyncIterable<T[]> {
    const placeOf = sectionReader(top);
    for await (const batch of table.records()) {
      const items: T[] = [];
      for (const record of batch) {
        const place = record.line < firstLine ? 'header' : placeOf(record);
        if (place === 'header') continue;
        items.push(pair(place === 'row' ? readRow(record) : rejectHeading(record), record));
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

function openLinks(table: Table, { index, values }: Column, firstLine: number): FormatReader {
  const read = ({ line, cells }: TableRecord) =>
    bareLinkRow(line, clean(cells[index] ?? '')) ?? rejected(line, 'no link', cells.join(', '));
  return {
    layout: layoutWithoutColumns(`Links in ${table.summary}`, shownRows(values.map((link) => [link])), []),
    async *rows() {
      for await (const batch of table.records())
        yield batch.filter(({ line }) => line >= firstLine).map(read);
    },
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

/** A sorted file may begin with all its rows that lack an artist or a length, so the sample shows none. */
async function fillEmptyColumns(table: Table, all: Column[], choice: ColumnChoice = {}): Promise<void> {
  const matters = ({ ranks, index }: Column) =>
    (ranks.artist ?? 0) >= PLAIN || ranks.length !== undefined || index === choice.length;
  const empty = all.filter((column) => column.values.length === 0 && matters(column));
  for (const column of empty.slice(0, 3)) column.values = await laterValues(table, column);
}

function laterValues(table: Table, { index, header }: Column): Promise<string[]> {
  async function* values() {
    for await (const batch of table.records()) {
      yield batch.map(({ cells }) => clean(cells[index] ?? '')).filter((cell) => cell && cell !== header);
    }
  }
  return firstItems(values(), SAMPLE_ROWS);
}
