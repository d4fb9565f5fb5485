import { rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { refuseTooManyTracks } from '../../actions/catalog/limits.ts';
import { BlobMissing } from '../../data/cassandra/blobs.ts';
import type { ImportTask } from '../../data/jobs/types.ts';
import { trimLayout } from '../../files/layout.ts';
import { catalogFileLimits } from '../../files/limits.ts';
import { openTrackFile } from '../../files/track-file.ts';
import { Refusal } from '../../support/errors.ts';
import type { JobContext } from '../handler.ts';
import { FileTracks } from './file-tracks.ts';

const MAX_BYTES_IN_MEMORY = 16 * 1024 * 1024;

/** Reads a stored upload to its end, so that a fault on the last line is met before anything is written. */
export async function readUpload({ upload, columns }: ImportTask, context: JobContext) {
  const { store, settings, job, attempt } = context;
  const parts = store.importFiles.uploadParts(upload.id);
  // Named for the import, so that a retry replaces what a killed worker left.
  const path = upload.bytes > MAX_BYTES_IN_MEMORY ? join(tmpdir(), `playlist-bot-${job.id}`) : null;
  try {
    if (path) await rm(path, { force: true });
    if (path) await writeFile(path, parts, { mode: 0o600, flag: 'wx' });
    const limits = catalogFileLimits(settings);
    const onUnpack = (bytes: number) => attempt.reserveBytes(bytes);
    const file = await openTrackFile(path ?? (await buffer(parts)), {
      limits,
      columns,
      onUnpack,
    });
    const tracks = new FileTracks(limits.maxGenres);
    for await (const rows of file.rows()) {
      for (const row of rows) tracks.add(row);
      refuseTooManyTracks(context, tracks.size);
      attempt.advance('reading', file.progress());
      await nextTurn();
    }
    await tracks.mergeAcrossKinds();
    return { tracks, layout: trimLayout(file.layout) };
  } catch (error) {
    throw error instanceof BlobMissing
      ? new Refusal('The uploaded file is no longer stored. Upload it again.')
      : error;
  } finally {
    if (path) await rm(path, { force: true });
  }
}
