// The library of a program lists its tracks once, and then playlists that refer to them.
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

export type CollectionItem = PlaylistFact | { row: FileRow; keys: (string | undefined)[] };

interface Collection {
  rows: FileRow[];
  playlists: { name: string; rows: FileRow[] }[];
}

/** Following the references takes every track in memory. A larger library is read in its own order. */
const MAX_TRACKS = 50_000;
const MAX_ENTRIES = 2_000_000;

async function readCollection(batches: AsyncIterable<CollectionItem[]>): Promise<Collection | null> {
  const collection: Collection = { rows: [], playlists: [] };
  const byKey = new Map<string | undefined, FileRow>();
  const blank = () => ({ name: '', rows: [] as FileRow[], isBuiltIn: false });
  let [current, entries] = [blank(), 0];
  for await (const batch of batches) {
    for (const item of batch) {
      if ('row' in item) {
        collection.rows.push(item.row);
        for (const key of item.keys) if (key) byKey.set(key, item.row);
        continue;
      }
      const row = byKey.get(item.entry);
      if (row) {
        current.rows.push(row);
        entries++;
      }
      current.name ||= clean(item.name ?? '');
      current.isBuiltIn ||= item.isBuiltIn ?? false;
      if (!item.ends) continue;
      if (!current.isBuiltIn && current.rows.length > 0) collection.playlists.push(current);
      current = blank();
    }
    if (collection.rows.length > MAX_TRACKS || entries > MAX_ENTRIES) return null;
  }
  return collection;
}

/** The export of one playlist is read in that playlist's order. */
export async function withPlaylists(
  reader: FormatReader,
  items: () => AsyncIterable<CollectionItem[]>,
): Promise<FormatReader> {
  const collection = await readCollection(items());
  if (!collection) return reader;
  const { rows, playlists } = collection;
  const listed = new Set(playlists.flatMap((playlist) => playlist.rows));
  const [only] = playlists.length === 1 && listed.size === rows.length ? playlists : [];
  return {
    layout: reader.layout,
    async *rows() {
      yield only?.rows ?? rows;
    },
    async *playlistRows() {
      for (const playlist of playlists) yield playlist.rows.map((row) => ({ playlist, row }));
    },
  };
}
