import { z } from 'zod';
import { refuseLongQueue } from '../../actions/catalog/request-job.ts';
import { changeIdOf } from '../../actions/context.ts';
import { importTaskOf, type Job } from '../../data/jobs/types.ts';
import { download } from '../../discord/download.ts';
import { attachmentOption } from '../../discord/interactions/options.ts';
import type { ColumnChoice } from '../../files/layout.ts';
import { catalogFileLimits } from '../../files/limits.ts';
import type { ChangeId } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import { catalogColumnRoutes, routes } from '../../views/shared/routes.ts';
import { columnChooserComponents } from '../shared/column-chooser.ts';
import { type Context, requireCurator } from '../shared/context.ts';
import { command, component } from '../shared/define.ts';
import { requireJob, startJob } from '../shared/jobs.ts';

/** Only an upload that was previewed, or whose columns were unclear, waits. */
function waitingLayoutOf({ result }: Job) {
  if (result?.status === 'previewed') return result.findings.outline;
  return result?.status === 'unclear' ? result.outline : null;
}

async function waitingFile(context: Context, id: ChangeId) {
  const job = await requireJob(context, id);
  const [task, layout] = [importTaskOf(job), waitingLayoutOf(job)];
  if (!task || !layout)
    throw new Refusal('That file is not waiting any more. Upload it again with /catalog import.');
  return { guildId: job.guildId, task, layout };
}

async function importWaiting(context: Context, id: ChangeId, columns?: ColumnChoice) {
  const { guildId, task } = await waitingFile(context, id);
  // Newly chosen columns of a preview are previewed again.
  return startJob(context, guildId, columns ? { ...task, columns } : { ...task, preview: false }, 'update');
}

/** A scan's preview has the same button. */
async function confirm(context: Context, id: ChangeId) {
  const { guildId, task } = await requireJob(context, id);
  if (task.kind !== 'scan') return importWaiting(context, id);
  context.library.requireCollections();
  return startJob(context, guildId, { ...task, preview: false }, 'update');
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
      layout: async (context, id) => (await waitingFile(context, id)).layout,
      confirm: importWaiting,
    }),
  ],
});
