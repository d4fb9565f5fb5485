import { type ImportTask, importTaskOf } from '../../data/job-types.ts';
import { trimLayout } from '../../files/layout.ts';
import { ColumnsUnclear } from '../../files/types.ts';
import type { JobHandler } from '../handler.ts';
import { planImport } from './plan.ts';

export const importHandler: JobHandler<ImportTask> = {
  sizeOf: ({ upload }) => upload.bytes,

  async plan(task, context) {
    try {
      const { findings, intent } = await planImport(task, context);
      return task.preview
        ? { result: { status: 'previewed', findings }, change: null }
        : { result: { status: 'imported', findings }, change: intent };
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
