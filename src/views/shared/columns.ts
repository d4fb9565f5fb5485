import { fitAtWidth, fitToLimits } from '../../discord/replies/fit.ts';
import { button, card, type Message, row, select } from '../../discord/replies/message.ts';
import { bold, escapeText, lines, subtext } from '../../discord/replies/text.ts';
import { COLUMN_ROLES, type ColumnChoice, type ColumnRole, type FileLayout } from '../../files/layout.ts';
import type { ChangeId } from '../../music/ids.ts';
import { clip } from '../../support/clip.ts';
import { capitalized } from '../../support/words.ts';
import type { ColumnRoutes } from './routes.ts';

/** A select holds 25, of which one is "none" and one the column already chosen. Long names leave room for fewer. */
const COLUMNS_PER_WINDOW = [23, 12, 6];
const MIN_COLUMNS_PER_WINDOW = 3;
const READABLE_WIDTH = 25;
const COLUMNS_SHOWN = 8;
const NO_COLUMN = 'none';

/** `2.1.....h`: each field's column, then whether the first row was said to be a header or a track. */
export function packColumns({ hasHeader, ...columns }: ColumnChoice): string {
  const firstRow = hasHeader === undefined ? '' : hasHeader ? 'h' : 't';
  return [...COLUMN_ROLES.map((field) => columns[field] ?? ''), firstRow].join('.');
}

export function unpackColumns(packed: string): ColumnChoice {
  const parts = packed.split('.');
  const columns = COLUMN_ROLES.map((field, index) => [
    field,
    /^\d{1,4}$/.test(parts[index] ?? '') ? Number(parts[index]) : null,
  ]);
  return {
    ...(Object.fromEntries(columns) as ColumnChoice),
    ...(/[ht]$/.test(packed) && { hasHeader: packed.endsWith('h') }),
  };
}

export const columnsText = ({ headers, columns }: FileLayout, width: number): string =>
  COLUMN_ROLES.flatMap((field) => {
    const header = headers[columns[field] ?? -1];
    return header === undefined ? [] : `${field}: ${escapeText(header, Math.min(width, 40))}`;
  }).join(' · ');

interface ColumnChooser {
  routes: ColumnRoutes;
  id: ChangeId;
  layout: FileLayout;
  columns: ColumnChoice;
  window: number;
  reason?: string;
}

const windowCount = ({ headers }: FileLayout, size: number): number =>
  Math.max(1, Math.ceil(headers.length / size));

export function columnChooser(chooser: ColumnChooser): Message {
  const everyWindowFits = (size: number) =>
    Array.from({ length: windowCount(chooser.layout, size) }, (_, window) => window).every((window) =>
      fitAtWidth(READABLE_WIDTH, (width) => chooserWindow({ ...chooser, window }, size, width)),
    );
  const size = COLUMNS_PER_WINDOW.find(everyWindowFits) ?? MIN_COLUMNS_PER_WINDOW;
  return fitToLimits((width) => chooserWindow(chooser, size, width));
}

function chooserWindow(
  { routes, id, layout, columns, window, reason }: ColumnChooser,
  size: number,
  width: number,
): Message {
  const { headers, sample } = layout;
  const packed = packColumns(columns);
  const windows = windowCount(layout, size);
  const shown = window % windows;
  const offered = headers.map((_, index) => index).slice(shown * size, (shown + 1) * size);
  const nameOf = (column: number) => headers[column] || `Column ${column + 1}`;
  const valuesOf = (column: number, max: number) =>
    sample.map((cells) => clip(cells[column] || '(empty)', max)).join(' | ');
  const hasHeader = columns.hasHeader ?? headers.some((header, index) => header !== `Column ${index + 1}`);

  const selectFor = (field: ColumnRole) => {
    const chosen = columns[field] ?? null;
    const options = [
      ...new Set([...offered, ...(chosen !== null && chosen < headers.length ? [chosen] : [])]),
    ].map((column) => ({
      label: `${capitalized(field)}: ${nameOf(column)}`,
      description: valuesOf(column, 30),
      value: String(column),
      selected: column === chosen,
    }));
    const isNeeded = field === 'artist' || field === 'title';
    const none = isNeeded ? [] : [{ label: `${capitalized(field)}: none`, value: NO_COLUMN }];
    return select(
      routes.choose.id(id, packed, shown, field),
      `${capitalized(field)} (${isNeeded ? 'needed' : 'optional'})`,
      [...options, ...none],
    );
  };
  return card(
    'plain',
    lines(
      '### Which columns?',
      reason && escapeText(reason, 600),
      subtext('Nothing has been changed. The first rows, column by column:'),
    ),
    lines(
      ...offered
        .slice(0, COLUMNS_SHOWN)
        .map((column) => `${bold(nameOf(column), 40)}: ${escapeText(valuesOf(column, Math.min(width, 40)))}`),
      offered.length > COLUMNS_SHOWN && subtext('The menus show the other columns too.'),
    ),
    ...COLUMN_ROLES.map(selectFor),
    row(
      button('Import', routes.confirm.id(id, packed, shown), {
        style: 'Primary',
        disabled: (columns.artist ?? null) === null || (columns.title ?? null) === null,
      }),
      button(
        hasHeader ? 'First row: a header' : 'First row: a track',
        routes.show.id(id, packColumns({ ...columns, hasHeader: !hasHeader }), shown),
      ),
      windows > 1 && button('More columns', routes.show.id(id, packed, shown + 1)),
    ),
  );
}
