import { splitByIds, splitNames, TIGHT_COMMA, UNESCAPED_COMMA } from '../cells/artists.ts';
import { meansNothing, quotedList } from '../cells/lists.ts';
import { shareOf } from '../sampling.ts';
import type { Column } from './columns.ts';

/** A row's clean cell, which is empty for a column that the file lacks. */
export type CellAt = (index: number | undefined) => string;

const NUMBERED = /^(.*\D)(\d+)$/;

/** Takeout's "Artist Name 2" and so on, after "Artist Name 1". */
function furtherColumns(first: Column, all: Column[]): number[] {
  const [, stem, number] = NUMBERED.exec(first.header) ?? [];
  if (number !== '1') return [];
  return all
    .filter((column) => column !== first && NUMBERED.exec(column.header)?.[1] === stem)
    .map(({ index }) => index);
}

/** Where no ids count the artists, only the marks of an Exportify file make a comma a separator. */
function separatorOf({ header, values }: Column, all: Column[]): RegExp | null {
  const isExportify = /Artist Name\(s\)$/i.test(header);
  const isFromSpotify = all.some((column) => column.values[0]?.startsWith('spotify:track:'));
  if ((isExportify || isFromSpotify) && values.some((value) => value.includes('\\,'))) return UNESCAPED_COMMA;
  if (!isExportify) return null;
  if (all.some((column) => column.header === 'Track Duration (ms)')) return UNESCAPED_COMMA;
  // Some versions of exportify.net write semicolons instead.
  const tight = shareOf(values, (value) => TIGHT_COMMA.test(value));
  const semicolons = shareOf(values, (value) => /;\S/.test(value));
  return semicolons > 0 && semicolons >= tight ? null : TIGHT_COMMA;
}

/** Gives the names that a row lists in `column`, and none where the format lists none. */
export function artistLister(
  all: Column[],
  column: Column | undefined,
  ids: Column | undefined,
): (text: string, at: CellAt) => string[] {
  if (!column) return () => [];
  const further = furtherColumns(column, all);
  const hasIds = ids !== undefined && ids.values.length > 0;
  const separator = hasIds ? null : separatorOf(column, all);

  function inCell(text: string, at: CellAt): string[] {
    const quoted = text[0] === '[' && quotedList(text);
    if (quoted) return quoted;
    if ((!ids && !separator) || !text.includes(',')) return [];
    const counted = at(ids?.index);
    return counted ? splitByIds(text, counted) : separator ? splitNames(text, separator) : [];
  }

  if (further.length === 0) return inCell;
  return (text, at) => [text, ...further.map(at).filter((name) => !meansNothing(name))];
}
