import { TrackShelf } from '../actions/catalog/track-shelf.ts';
import { planUndo } from '../actions/catalog/undo.ts';
import type { CatalogIntent, CatalogWriter } from '../actions/catalog/writer.ts';
import type { Services } from '../actions/context.ts';
import type { Import, ImportResult } from '../music/imports.ts';
import type { Attempt } from './attempt.ts';
import { planImport } from './plan-import.ts';

type Plan = { expected: ImportResult; intent: CatalogIntent | null };

async function plan(
  services: Services,
  { id, task }: Import,
  writer: CatalogWriter,
  attempt: Attempt,
): Promise<Plan> {
  const { catalog } = writer;
  if (task.kind === 'clear') {
    const intent = catalog.tracks > 0 ? { id, kind: task.kind, everything: new TrackShelf() } : null;
    return { expected: { status: 'cleared', removed: catalog.tracks }, intent };
  }
  if (task.kind === 'undo') {
    const { intent, keptEdits } = await planUndo(services.store, writer, id, task.target);
    return { expected: { status: 'undone', keptEdits }, intent };
  }
  const { findings, intent } = await planImport(services, id, task, catalog, attempt);
  return task.preview
    ? { expected: { status: 'previewed', findings }, intent: null }
    : { expected: { status: 'imported', findings }, intent };
}

/** Plans, then writes; or goes on where an earlier try stopped. */
export async function carryOut(
  services: Services,
  job: Import,
  writer: CatalogWriter,
  attempt: Attempt,
): Promise<ImportResult> {
  const { expected: earlier } = attempt.progress;
  if (earlier && writer.pending?.inPlace) {
    await writer.finishInPlace(attempt);
    return earlier;
  }
  // A half-built catalogue is planned afresh, and the writer resumes it only if the plan is the same.
  const { expected, intent } = await plan(services, job, writer, attempt);
  if (intent) {
    await attempt.save({ expected });
    await writer.write(intent, attempt);
  } else await writer.abandon();
  return expected;
}
