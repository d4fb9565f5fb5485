import type { JobTask } from '../data/jobs/types.ts';
import { clearHandler } from './clear.ts';
import type { JobHandler } from './handler.ts';
import { importHandler } from './import/handler.ts';
import { rebuildHandler } from './rebuild.ts';
import { scanHandler } from './scan/handler.ts';
import { undoHandler } from './undo.ts';
import { uploadHandler } from './upload/handler.ts';

const HANDLERS: { [Kind in JobTask['kind']]: JobHandler<JobTask & { kind: Kind }> } = {
  merge: importHandler,
  replace: importHandler,
  scan: scanHandler,
  upload: uploadHandler,
  clear: clearHandler,
  undo: undoHandler,
  rebuild: rebuildHandler,
};

export const handlerOf = ({ kind }: JobTask): JobHandler => HANDLERS[kind];
