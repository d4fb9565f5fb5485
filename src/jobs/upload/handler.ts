import { filesOf, type UploadOutcome, type UploadTask } from '../../data/jobs/types.ts';
import { findFfmpeg } from '../../library/ffmpeg.ts';
import { Library } from '../../library/library.ts';
import { openSources } from '../../library/registry.ts';
import type { JobHandler } from '../handler.ts';
import { removeScratchFile } from './scratch-file.ts';
import { type Batch, takeFile } from './take-file.ts';

const discard: Required<JobHandler<UploadTask>>['discard'] = async ({ files }, { guildId }, { store }) => {
  for (const { id } of files) await store.uploads.delete({ guildId, id });
};

export const uploadHandler: JobHandler<UploadTask> = {
  async plan(task, context) {
    const { store, settings, job, attempt, writer } = context;
    // What an earlier try stored would count as a repeat.
    if (job.progress) await discard(task, job, context);
    const library = new Library(openSources(settings, store.uploads), job.guildId);
    const batch: Batch = { ...context, task, library, ffmpeg: await findFfmpeg(settings), edits: [] };
    const files: UploadOutcome[] = [];
    for (const file of task.files) {
      const onProgress = (fraction: number) =>
        attempt.advance('reading', (files.length + fraction) / task.files.length);
      files.push(await takeFile(batch, file, onProgress));
    }
    const { edits } = batch;
    return {
      result: { status: 'uploaded', files },
      // It counts as made by hand, so that the undo of an earlier import leaves it alone.
      change: edits.length > 0 ? { id: job.id, kind: 'edit', base: writer.catalog, edits } : null,
    };
  },

  discard,

  async cleanUp(_, job, { store }) {
    for (const { id } of filesOf(job)) {
      await store.importFiles.deleteUpload(id);
      // A worker that was killed could not.
      await removeScratchFile(id);
    }
  },
};
