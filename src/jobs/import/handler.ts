import { refuseUnlessWithdrawn } from '../../actions/catalog/correction.ts';
import { type ImportTask, importTaskOf } from '../../data/jobs/types.ts';
import { trimLayout } from '../../files/layout.ts';
import { ColumnsUnclear } from '../../files/types.ts';
import { uploadIdOf } from '../../library/uploads/audio.ts';
import { type Track, withFallback } from '../../music/tracks/track.ts';
import type { JobHandler } from '../handler.ts';
import { planImport } from './plan.ts';
import { readUpload } from './read-upload.ts';

/** The file of an import that lies further back expires by itself. */
const RECENT_JOBS = 100;

export const importHandler: JobHandler<ImportTask> = {
  sizeOf: ({ upload }) => upload.bytes,

  async plan(task, context) {
    try {
      const { kind: mode, preview, corrects } = task;
      if (corrects) await refuseUnlessWithdrawn(context.store, context.job.guildId, corrects);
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

  /** A file waits for the buttons under its preview or its result, until the server has imported another. */
  async cleanUp({ upload }, job, { store }) {
    const status = job.result?.status;
    const isSpent = upload.id === job.id && (status === 'failed' || status === 'cancelled');
    const earlier = status === 'imported' ? await store.jobs.history(job.guildId, RECENT_JOBS) : [];
    const replaced = earlier
      .flatMap((other) => (other.result?.status === 'imported' ? (importTaskOf(other)?.upload.id ?? []) : []))
      .find((id) => id !== upload.id);
    const spent = isSpent ? upload.id : replaced;
    if (!spent) return;
    // A button may have been pressed twice.
    const waiting = await store.jobs.unfinished(job.guildId);
    if (!waiting.some((other) => importTaskOf(other)?.upload.id === spent))
      await store.importFiles.deleteUpload(spent);
  },
};
