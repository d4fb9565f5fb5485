import { type ImportTask, importTaskOf } from '../../data/jobs/types.ts';
import { trimLayout } from '../../files/layout.ts';
import { ColumnsUnclear } from '../../files/types.ts';
import { uploadIdOf } from '../../library/uploads/audio.ts';
import { type Track, withFallback } from '../../music/tracks/track.ts';
import type { JobHandler } from '../handler.ts';
import { planImport } from './plan.ts';
import { readUpload } from './read-upload.ts';

export const importHandler: JobHandler<ImportTask> = {
  sizeOf: ({ upload }) => upload.bytes,

  async plan(task, context) {
    try {
      const { kind: mode, preview } = task;
      const sparesUploads =
        mode === 'replace' && (await context.store.uploads.of(context.job.guildId)).length > 0;
      return await planImport({ mode, preview }, context, {
        ...(await readUpload(task, context)),
        // No file knows a track's audio, so even a replace keeps it.
        updated: (before, row) =>
          mode === 'merge' ? withFallback(row, before) : { ...row, audio: before.audio },
        ...(sparesUploads && { leftOver: (track: Track) => (uploadIdOf(track.audio) ? track : null) }),
      });
    } catch (error) {
      if (!(error instanceof ColumnsUnclear)) throw error;
      return {
        result: { status: 'unclear', reason: error.message, outline: trimLayout(error.layout) },
        change: null,
      };
    }
  },

  /** The file of a preview, or one with unclear columns, waits for the admin's button until it is imported. */
  async cleanUp({ upload }, job, { store }) {
    const status = job.result?.status ?? '';
    const isSpent = upload.id === job.id ? !['previewed', 'unclear'].includes(status) : status === 'imported';
    if (!isSpent) return;
    // The button may have been pressed twice.
    const waiting = await store.jobs.unfinished(job.guildId);
    if (!waiting.some((other) => importTaskOf(other)?.upload.id === upload.id))
      await store.importFiles.deleteUpload(upload.id);
  },
};
