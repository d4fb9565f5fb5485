// A zip of several lists, such as Exportify's playlists or ListenBrainz's months.
import { posix } from 'node:path';
import { Refusal } from '../../support/errors.ts';
import { pluralize } from '../../support/words.ts';
import { type ByteSource, DamagedArchive } from '../bytes/source.ts';
import { clean, rejected } from '../cells/row.ts';
import type { FileLayout } from '../layout.ts';
import { excerpt, mapBatches } from '../sampling.ts';
import type { FilePlaylist, FileRow, FormatReader, TrackFile } from '../types.ts';

/** Files that are only numbered are parts of one list, which their top folder names. */
function playlistNameOf(path: string): string {
  const { dir, name } = posix.parse(path);
  return clean((/^[\d-]+$/.test(name) && dir ? (dir.split('/')[0] ?? '') : name).replaceAll('_', ' '));
}

/** Reads the files one at a time, so that their number costs no memory. `first` is the layout of one of them. */
export function joinFiles(
  files: [name: string, source: ByteSource][],
  first: FileLayout,
  open: (source: ByteSource) => Promise<FormatReader>,
): TrackFile {
  let done = 0;
  async function* each<T>(read: (name: string, reader: Omit<FormatReader, 'layout'>) => AsyncIterable<T>) {
    done = 0;
    for (const [name, source] of files) {
      const reader = await open(source).catch((error: unknown) => {
        if (!(error instanceof Refusal) || error instanceof DamagedArchive) throw error;
        const row = rejected(1, `the whole file was left out: ${error.message}`, '');
        return {
          async *rows() {
            yield [row];
          },
        };
      });
      yield* read(name, reader);
      done++;
    }
  }
  const placed = (name: string, row: FileRow): FileRow =>
    'track' in row ? row : { ...row, text: [excerpt(name), row.text].filter(Boolean).join(': ') };
  const playlists = new Map<string, FilePlaylist>();
  return {
    layout: { ...first, summary: `Archive of ${pluralize(files.length, 'file')}, such as ${first.summary}` },
    rows: () => each((name, reader) => mapBatches(reader.rows(), (row) => placed(name, row))),
    playlistRows: () =>
      each((path, reader) => {
        const name = playlistNameOf(path);
        const playlist = playlists.get(name) ?? { name };
        playlists.set(name, playlist);
        return mapBatches(reader.rows(), (row) => ({ playlist, row: placed(path, row) }));
      }),
    progress: () => done / files.length,
  };
}
