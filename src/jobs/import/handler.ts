import { refuseUnlessWithdrawn } from '../../actions/catalog/correction.ts';
import { type ImportTask, importTaskOf, type Job } from '../../data/jobs/types.ts';
import type { Store } from '../../data/store.ts';
import { trimLayout } from '../../files/layout.ts';
import { ColumnsUnclear } from '../../files/types.ts';
import { uploadIdOf } from '../../library/uploads/audio.ts';
import type { ChangeId } from '../../music/ids.ts';
import { type Track, withFallback } from '../../music/tracks/track.ts';
import type { JobHandler } from '../handler.ts';
import { planImport } from './plan.ts';
import { readUpload } from './read-upload.ts';

/** The file of an import that lies further back expires by itself. */
const RECENT_JOBS = 100;

/** The job's own file if it came to nothing, or that of the import before it if it was imported. */
async function spentFileOf(
  store: Store,
  { id, guildId, result }: Job,
  own: ChangeId,
): Promise<ChangeId | undefined> {
  if (result?.status === 'failed' || result?.status === 'cancelled') return own === id ? own : undefined;
  if (result?.status !== 'imported') return undefined;
  return (await store.jobs.history(guildId, RECENT_JOBS))
    .filter((other) => other.result?.status === 'imported')
    .map((other) => importTaskOf(other)?.upload.id)
    .find((file) => file && file !== own);
}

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
    const spent = await spentFileOf(store, job, upload.id);
    if (!spent) return;
    // A button may have been pressed twice.
    const waiting = await store.jobs.unfinished(job.guildId);
    if (!waiting.some((other) => importTaskOf(other)?.upload.id === spent))
      await store.importFiles.deleteUpload(spent);
  },
};
