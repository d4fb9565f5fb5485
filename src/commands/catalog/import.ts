import { z } from 'zod';
import { requestWithdrawal } from '../../actions/catalog/correction.ts';
import { refuseLongQueue } from '../../actions/catalog/request-job.ts';
import { changeIdOf } from '../../actions/context.ts';
import { importTaskOf, type Job } from '../../data/jobs/types.ts';
import { download } from '../../discord/download.ts';
import { attachmentOption } from '../../discord/interactions/options.ts';
import { type ColumnChoice, withSwap } from '../../files/layout.ts';
import { catalogFileLimits } from '../../files/limits.ts';
import type { ChangeId } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import { catalogColumnRoutes, routes } from '../../views/shared/routes.ts';
import { columnChooserComponents } from '../shared/column-chooser.ts';
import { type Context, requireCurator } from '../shared/context.ts';
import { command, component } from '../shared/define.ts';
import { requireJob, startJob } from '../shared/jobs.ts';

function layoutOf({ result }: Job) {
  if (result?.status === 'unclear') return result.outline;
  return result && 'findings' in result ? result.findings.outline : null;
}

/** The file of a preview, of a question about columns, or of the latest import. */
async function storedFile(context: Context, job: Job) {
  const [task, layout] = [importTaskOf(job), layoutOf(job)];
  if (!task || !layout || !(await context.store.importFiles.hasUpload(task.upload.id)))
    throw new Refusal('That file is no longer stored. Upload it again with /catalog import.');
  return { task, layout };
}

/** A preview is previewed again, and an import gives way to the new one. */
async function readAgain(context: Context, id: ChangeId, change: (columns: ColumnChoice) => ColumnChoice) {
  const { caller, jobQueue } = context;
  const job = await requireJob(context, id);
  const { task } = await storedFile(context, job);
  const again = { ...task, columns: change(task.columns) };
  const undo = await requestWithdrawal(context, job, { id: changeIdOf(caller), requestedBy: caller.userId });
  if (undo) await jobQueue.add(undo);
  const next = { ...context, caller: { ...caller, step: 1 } };
  return startJob(next, job.guildId, undo ? { ...again, corrects: id } : again, 'update');
}

/** A scan's preview has the same button. */
async function confirm(context: Context, id: ChangeId) {
  const job = await requireJob(context, id);
  const { guildId, task } = job;
  if (task.kind === 'scan') context.library.requireCollections();
  const previewed = task.kind === 'scan' ? task : (await storedFile(context, job)).task;
  return startJob(context, guildId, { ...previewed, preview: false }, 'update');
}

export const catalogImport = command({
  name: 'catalog import',
  summary: 'Fill the catalogue from a file',
  example: 'file:songs.csv preview:True',
  options: {
    file: attachmentOption().describe('A CSV, Excel, JSON or M3U file; zip it if it is large'),
    mode: z
      .enum(['merge', 'replace'])
      .default('merge')
      .describe('merge, the default, keeps what the file lacks; replace does not'),
    preview: z.boolean().default(false).describe('Show what would happen first'),
  },
  async run({ file, mode, preview }, context) {
    const { store, settings, caller } = context;
    const guildId = await requireCurator(context);
    await refuseLongQueue(context, guildId);
    const chunks = download(settings, file, catalogFileLimits(settings).maxBytes);
    const upload = await store.importFiles.saveUpload(changeIdOf(caller), file.name, chunks);
    return startJob(context, guildId, { kind: mode, upload, preview, columns: {} });
  },
  components: [
    component(routes.confirmImport, ([id], context) => confirm(context, id)),
    ...columnChooserComponents(catalogColumnRoutes, {
      layout: async (context, id) => (await storedFile(context, await requireJob(context, id))).layout,
      confirm: (context, id, columns) => readAgain(context, id, () => columns),
      swap: (context, id) => readAgain(context, id, withSwap),
    }),
  ],
});
