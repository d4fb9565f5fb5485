import { access, constants, stat } from 'node:fs/promises';
import type { Command } from 'commander';
import { COLUMN_ROLES, type ColumnChoice, type ColumnRole, type FileLayout } from '../../files/layout.ts';
import { catalogFileLimits } from '../../files/limits.ts';
import { excerpt, shownCell } from '../../files/sampling.ts';
import { ColumnsUnclear, type TrackFile } from '../../files/types.ts';
import { fold } from '../../music/names.ts';
import { clip } from '../../support/clip.ts';
import { Refusal } from '../../support/errors.ts';
import type { Settings } from '../../support/settings.ts';

export type ColumnFlags = Partial<Record<ColumnRole, string>> & { swap?: boolean };

const isNeeded = (field: ColumnRole): boolean => field === 'artist' || field === 'title';

export function addColumnFlags(command: Command): Command {
  for (const field of COLUMN_ROLES) {
    const ways = isNeeded(field)
      ? 'its header, or its number from 1'
      : 'its header, its number from 1, or none';
    command.option(`--${field} <column>`, `the ${field} column: ${ways}`);
  }
  return command.option('--swap', 'take what is read as the artist for the title, and the other way round');
}

/** Opens a catalogue file. `columns` makes any other process read it the same way. */
export async function openWithFlags(
  path: string,
  flags: ColumnFlags,
  settings: Settings,
): Promise<{ file: TrackFile; columns: ColumnChoice }> {
  await checkReadable(path);
  const { openTrackFile } = await import('../../files/track-file.ts');
  const open = (columns: ColumnChoice) =>
    openTrackFile(path, { limits: catalogFileLimits(settings), columns });
  try {
    const columns: ColumnChoice = flags.swap ? { swap: true } : {};
    if (COLUMN_ROLES.some((field) => flags[field] !== undefined)) {
      // Leaving out the artist gives any table's layout, whatever its rows hold.
      const layout = await open({ artist: null }).then((file) => file.layout, layoutOfUnclear);
      Object.assign(columns, chosenColumns(flags, layout));
    }
    return { file: await open(columns), columns };
  } catch (error) {
    if (!(error instanceof ColumnsUnclear)) throw error;
    const missing = COLUMN_ROLES.filter(
      (field) => isNeeded(field) && error.layout.columns[field] === undefined,
    );
    const flagsToPass = (missing.length > 0 ? missing : COLUMN_ROLES)
      .map((field) => `--${field} N`)
      .join(' ');
    const advice = `Choose with ${flagsToPass}, where N is a column's number or header.`;
    throw new Refusal(`${error.message}\n\n${columnList(error.layout)}\n\n${advice}`);
  }
}

function layoutOfUnclear(error: unknown): FileLayout {
  if (error instanceof ColumnsUnclear) return error.layout;
  throw error;
}

async function checkReadable(path: string): Promise<void> {
  const found = await access(path, constants.R_OK)
    .then(() => stat(path))
    .catch(({ code }: NodeJS.ErrnoException) => {
      const isMissing = code === 'ENOENT' || code === 'ENOTDIR';
      throw new Refusal(
        isMissing
          ? `There is no file ${path}. Check the path.`
          : `${path} cannot be read (${code}). Check its permissions.`,
      );
    });
  if (found.isDirectory()) throw new Refusal(`${path} is a folder. Name a file in it.`);
  if (!found.isFile()) throw new Refusal(`${path} is a pipe or a device. Save its content as a file first.`);
}

function chosenColumns(flags: ColumnFlags, layout: FileLayout): ColumnChoice {
  if (layout.headers.length === 0) {
    throw new Refusal(`This file (${layout.summary}) has no columns to choose. Leave out the column flags.`);
  }
  const columns: ColumnChoice = {};
  const isUnnamed = layout.headers.every((header, index) => header === `Column ${index + 1}`);
  for (const field of COLUMN_ROLES) {
    const flag = flags[field]?.trim();
    if (flag === undefined) continue;
    const indexIn = (names: string[], shown: (text: string) => string) =>
      names.findIndex((name) => fold(name) === fold(shown(flag)));
    const index = /^\d+$/.test(flag) ? Number(flag) - 1 : indexIn(layout.headers, excerpt);
    const inFirstRow = isUnnamed && !/^\d+$/.test(flag) ? indexIn(layout.sample[0] ?? [], shownCell) : -1;
    if (flag.toLowerCase() === 'none' && !isNeeded(field)) columns[field] = null;
    else if (layout.headers[index] !== undefined) columns[field] = index;
    else if (inFirstRow >= 0) Object.assign(columns, { [field]: inFirstRow, hasHeader: true });
    else
      throw new Refusal(`--${field} ${flag} names no column. The file has these:\n\n${columnList(layout)}`);
  }
  return columns;
}

/** A line for each column, since a wide file would not fit the other way round. */
function columnList({ headers, sample }: FileLayout): string {
  const shown = headers.slice(0, 100);
  const width = Math.max(...shown.map((header) => clip(header, 24).length));
  return shown
    .map((header, index) => {
      const values = sample.slice(0, 3).map((cells) => clip(cells[index] || '(empty)', 30));
      return `${String(index + 1).padStart(3)}  ${clip(header, 24).padEnd(width)}  ${values.join(' | ')}`.trimEnd();
    })
    .join('\n');
}
