// The zip of a Spotify account spreads its playlists, or its history, over several files.

import { posix } from 'node:path';
import { type ByteSource, firstBytes } from '../bytes/source.ts';
import { layoutWithoutColumns } from '../layout.ts';
import { mapBatches } from '../sampling.ts';
import type { FormatReader, TrackFile } from '../types.ts';

const EMPTY_BYTES = 30;
const COLLECTION = /(^|\/)(Playlist\d+|YourLibrary)\.json$/;
const HISTORY = /(^|\/)(StreamingHistory(_music_)?\d+|Streaming_History_Audio[\w-]*|endsong_\d+)\.json$/;

/** The files to read, in order: the playlists and liked songs, or else the history. Null for another archive. */
export function spotifyFilesAmong(names: string[]): string[] | null {
  const found = [COLLECTION, HISTORY]
    .map((pattern) => names.filter((name) => pattern.test(name)))
    .find((matching) => matching.length > 0);
  return found?.sort(new Intl.Collator('en', { numeric: true }).compare) ?? null;
}

export async function joinSpotifyFiles(
  names: string[],
  parts: ByteSource[],
  open: (part: ByteSource) => Promise<FormatReader>,
): Promise<TrackFile> {
  const readers: FormatReader[] = [];
  for (const part of parts) {
    // An account that has played nothing has a history of "[]".
    if ((await firstBytes(part, EMPTY_BYTES)).length === EMPTY_BYTES) readers.push(await open(part));
  }
  const isHistory = HISTORY.test(names[0] ?? '');
  const history = { name: 'Streaming history' };
  const shown = names.map((name) => posix.basename(name));
  const summary = `Spotify account export, from ${shown.slice(0, 3).join(', ')}${shown.length > 3 ? ' and more' : ''}`;
  const notes = new Set(readers.flatMap(({ layout }) => layout.notes));
  if (!isHistory)
    notes.add('Playlists and liked songs were read. To import the streaming history, send its file alone.');
  let done = 0;
  return {
    layout: layoutWithoutColumns(summary, readers[0]?.layout.sample ?? [], [...notes]),
    prefersPlaylistName: true,
    async *rows() {
      for (done = 0; done < readers.length; done++) yield* readers[done]?.rows() ?? [];
    },
    async *playlistRows() {
      for (const reader of readers) {
        const own = !isHistory && reader.playlistRows?.();
        yield* own || mapBatches(reader.rows(), (row) => ({ playlist: history, row }));
      }
    },
    progress: () => done / Math.max(1, readers.length),
  };
}
