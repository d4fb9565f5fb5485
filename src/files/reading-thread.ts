// What `readInThread` runs in its thread.
import { parentPort, workerData } from 'node:worker_threads';
import { clip } from '../support/clip.ts';
import { Refusal } from '../support/errors.ts';
import type { ReadPlaylist, ReadRows, RowList, ThreadAnswer, ThreadOptions } from './read-in-thread.ts';
import { openTrackFile } from './track-file.ts';
import { ColumnsUnclear, type FilePlaylist, type FileRow, type TrackFile } from './types.ts';

const MAX_LISTED_REJECTIONS = 10_000;
/** With more, the column holds something else, and the file is one list. */
const MAX_PLAYLISTS = 5000;
const MAX_NAME_LENGTH = 200;

/** Gathers rows up to the limits. */
class Collector {
  readonly list: RowList = { rows: [], unlistedRejections: 0 };
  readonly #maxRows: number;
  usable = 0;

  constructor(maxRows: number) {
    this.#maxRows = maxRows;
  }

  get isOverfull(): boolean {
    return this.usable > this.#maxRows;
  }

  add(row: FileRow): void {
    const { list } = this;
    if (this.isOverfull) return;
    if ('track' in row) this.usable++;
    if ('track' in row || list.rows.length - this.usable < MAX_LISTED_REJECTIONS) list.rows.push(row);
    else list.unlistedRejections++;
  }
}

async function wholeOf(file: TrackFile, maxRows: number): Promise<Collector> {
  const whole = new Collector(maxRows);
  for await (const batch of file.rows()) {
    for (const row of batch) whole.add(row);
    if (whole.isOverfull) break;
  }
  return whole;
}

/** Lists without a name, such as the pages of an answer, count as one. */
async function playlistsOf(file: TrackFile, maxRows: number): Promise<ReadPlaylist[]> {
  const found = new Map<FilePlaylist, Collector>();
  for await (const batch of file.playlistRows?.() ?? []) {
    for (const { playlist, row } of batch) {
      const collector = found.get(playlist) ?? new Collector(maxRows);
      found.set(playlist, collector);
      collector.add(row);
    }
    if (found.size > MAX_PLAYLISTS) return [];
  }
  const nameless = new Collector(maxRows);
  for (const [playlist, { list }] of found) {
    if (playlist.name) continue;
    for (const row of list.rows) nameless.add(row);
    found.delete(playlist);
  }
  return [...found.set({ name: '' }, nameless)]
    .filter(([, { usable }]) => usable > 0)
    .map(([{ name }, { list }]) => ({ name: clip(name, MAX_NAME_LENGTH), ...list }));
}

async function readRows(bytes: Uint8Array, options: ThreadOptions): Promise<ReadRows> {
  const file = await openTrackFile(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), options);
  const { list, usable } = await wholeOf(file, options.maxRows);
  const playlists = await playlistsOf(file, options.maxRows);
  const [first] = playlists;
  // A library may have one playlist, and other tracks besides.
  const isWhole = playlists.length === 1 && first?.rows.filter((row) => 'track' in row).length === usable;
  if (!isWhole) return { ...list, layout: file.layout, playlists };
  return {
    ...list,
    layout: file.layout,
    playlists: [],
    ...(file.prefersPlaylistName && { name: first.name }),
  };
}

async function answer(): Promise<ThreadAnswer> {
  try {
    return { read: await readRows(workerData.bytes, workerData.options) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { refusal: error.message, ...(error instanceof ColumnsUnclear && { layout: error.layout }) };
  }
}

parentPort?.postMessage(await answer());
