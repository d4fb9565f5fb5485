import { clean } from '../cells/row.ts';
import type { FilePlaylist } from '../types.ts';
import type { Column } from './columns.ts';
import { namesPlaylist } from './headers.ts';
import type { TableRecord } from './table-row.ts';

/** Gives each record's playlist. Null for a table that has no playlists. */
export function playlistFinder(
  all: Column[],
  sample: TableRecord[],
): ((record: TableRecord) => FilePlaylist) | null {
  const column = all.find(({ header }) => namesPlaylist(header));
  if (!column && !sample[0]?.playlist) return null;
  const byName = new Map<string, FilePlaylist>();
  return ({ cells, playlist }) => {
    if (!column && playlist) return playlist;
    const name = clean(cells[column?.index ?? -1] ?? '');
    const named = byName.get(name) ?? { name };
    byName.set(name, named);
    return named;
  };
}
