import { rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { refuseOverfull } from '../actions/catalog/hand-edits.ts';
import type { Services } from '../actions/context.ts';
import { BlobMissing } from '../data/blobs.ts';
import { catalogFileLimits } from '../files/limits.ts';
import { openTrackFile } from '../files/track-file.ts';
import type { ChangeId } from '../music/ids.ts';
import type { FileTask } from '../music/imports.ts';
import type { Layout } from '../music/layout.ts';
import { Refusal } from '../support/errors.ts';
import type { Attempt } from './attempt.ts';
import { FileTracks } from './file-tracks.ts';

const MOST_BYTES_IN_MEMORY = 16 * 1024 * 1024;
const MOST_COLUMNS_KEPT = 200;

export const outlineOf = ({ summary, headers, columns, sample, notes }: Layout): Layout => ({
  summary,
  columns,
  notes,
  headers: headers.slice(0, MOST_COLUMNS_KEPT),
  sample: sample.slice(0, 3).map((cells) => cells.slice(0, MOST_COLUMNS_KEPT)),
});

/** Reads a stored upload to its end, so that a fault on the last line is met before anything is written. */
export async function readUpload(services: Services, importId: ChangeId, task: FileTask, attempt: Attempt) {
  const { upload, columns } = task;
  const parts = services.store.importFiles.uploadParts(upload.id);
  // Named for the import, so that a retry replaces what a killed worker left.
  const path = upload.bytes > MOST_BYTES_IN_MEMORY ? join(tmpdir(), `playlist-bot-${importId}`) : null;
  try {
    if (path) await rm(path, { force: true });
    if (path) await writeFile(path, parts, { mode: 0o600, flag: 'wx' });
    const limits = catalogFileLimits(services.settings);
    const onUnpack = (bytes: number) => attempt.reserveBytes(bytes);
    const file = await openTrackFile(path ?? (await buffer(parts)), {
      name: upload.name,
      limits,
      columns,
      onUnpack,
    });
    const tracks = new FileTracks(limits.maxGenres);
    for await (const rows of file.rows()) {
      for (const row of rows) tracks.add(row);
      refuseOverfull(services, tracks.size);
      attempt.advance('reading', file.progress());
      await nextTurn();
    }
    await tracks.mergeAcrossKinds();
    return { tracks, outline: outlineOf(file.layout) };
  } catch (error) {
    throw error instanceof BlobMissing
      ? new Refusal('The uploaded file is no longer stored. Upload it again.')
      : error;
  } finally {
    if (path) await rm(path, { force: true });
  }
}
