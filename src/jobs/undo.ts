import { planUndo } from '../actions/catalog/undo.ts';
import type { UndoTask } from '../data/jobs/types.ts';
import type { JobHandler } from './handler.ts';

export const undoHandler: JobHandler<UndoTask> = {
  async plan({ target }, { store, job, writer }) {
    const { intent, keptEdits } = await planUndo(store, writer, job.id, target);
    return { result: { status: 'undone', keptEdits }, change: intent };
  },
};
