// What is done to the rows of any format once they are read.
import { linkTrack } from '../music/links/own-track.ts';
import { mapBatches } from './sampling.ts';
import type { FileRow, FormatReader, ReadOptions } from './types.ts';

function corrected(row: FileRow, { columns, takesBareLinks }: ReadOptions): FileRow {
  if ('track' in row) {
    const { artist, title } = row.track;
    return columns?.swap
      ? { ...row, track: { ...row.track, artist: title, title: artist, artists: [] } }
      : row;
  }
  if (!takesBareLinks || !row.link) return row;
  const { id: _, ...track } = linkTrack(row.link, null);
  return { line: row.line, id: null, track };
}

/** Swaps artists and titles, and makes tracks of bare links, as the options ask. */
export function withCorrections(reader: FormatReader, options: ReadOptions): FormatReader {
  if (!options.columns?.swap && !options.takesBareLinks) return reader;
  const { layout, playlistRows } = reader;
  if (options.columns?.swap) {
    const { artist, title } = layout.columns;
    if (artist !== undefined && title !== undefined)
      layout.columns = { ...layout.columns, artist: title, title: artist };
    layout.notes.unshift('Artists and titles were swapped, as asked.');
  }
  // A library's playlists share their rows, and must go on doing so.
  const known = new WeakMap<FileRow, FileRow>();
  function shared(row: FileRow): FileRow {
    const result = known.get(row) ?? corrected(row, options);
    known.set(row, result);
    return result;
  }
  return {
    ...reader,
    rows: () => mapBatches(reader.rows(), (row) => corrected(row, options)),
    ...(playlistRows && {
      playlistRows: () => mapBatches(playlistRows(), ({ playlist, row }) => ({ playlist, row: shared(row) })),
    }),
  };
}
