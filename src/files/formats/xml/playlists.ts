// A library lists its tracks once, and then playlists that refer to them.
import { clean } from '../../cells/row.ts';
import type { FileRow, FormatReader } from '../../types.ts';

/** What an element says of the playlist that is being read. */
export interface PlaylistFact {
  name?: string;
  /** The key of its next track. */
  entry?: string;
  /** The program made it, and not the person. */
  isBuiltIn?: boolean;
  ends?: boolean;
}

export type LibraryItem = PlaylistFact | { row: FileRow; keys: (string | undefined)[] };

interface Library {
  rows: FileRow[];
  playlists: { name: string; rows: FileRow[] }[];
}

/** Following the references takes every track in memory. A larger library is read in its own order. */
const MAX_TRACKS = 50_000;
const MAX_ENTRIES = 2_000_000;

async function readLibrary(batches: AsyncIterable<LibraryItem[]>): Promise<Library | null> {
  const library: Library = { rows: [], playlists: [] };
  const byKey = new Map<string | undefined, FileRow>();
  const blank = () => ({ name: '', rows: [] as FileRow[], isBuiltIn: false });
  let [current, entries] = [blank(), 0];
  for await (const batch of batches) {
    for (const item of batch) {
      if ('row' in item) {
        library.rows.push(item.row);
        for (const key of item.keys) if (key) byKey.set(key, item.row);
        continue;
      }
      const row = byKey.get(item.entry);
      if (row && ++entries) current.rows.push(row);
      current.name ||= clean(item.name ?? '');
      current.isBuiltIn ||= item.isBuiltIn ?? false;
      if (!item.ends) continue;
      if (!current.isBuiltIn && current.rows.length > 0) library.playlists.push(current);
      current = blank();
    }
    if (library.rows.length > MAX_TRACKS || entries > MAX_ENTRIES) return null;
  }
  return library;
}

/** The export of one playlist is read in that playlist's order. */
export async function withPlaylists(
  reading: FormatReader,
  items: () => AsyncIterable<LibraryItem[]>,
): Promise<FormatReader> {
  const library = await readLibrary(items());
  if (!library) return reading;
  const { rows, playlists } = library;
  const listed = new Set(playlists.flatMap((playlist) => playlist.rows));
  const [only] = playlists.length === 1 && listed.size === rows.length ? playlists : [];
  return {
    layout: reading.layout,
    async *rows() {
      yield only?.rows ?? rows;
    },
    async *playlistRows() {
      for (const playlist of playlists) yield playlist.rows.map((row) => ({ playlist, row }));
    },
  };
}
