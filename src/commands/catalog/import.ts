import { z } from 'zod';
import { refuseLongQueue } from '../../actions/catalog/requests.ts';
import { changeIdOf } from '../../actions/context.ts';
import { download } from '../../discord/download.ts';
import { attachmentOption } from '../../discord/options.ts';
import { catalogFileLimits } from '../../files/limits.ts';
import type { ChangeId } from '../../music/ids.ts';
import { fileTaskOf } from '../../music/imports.ts';
import type { ColumnChoice } from '../../music/layout.ts';
import { Refusal } from '../../support/errors.ts';
import { catalogColumnRoutes, routes } from '../../views/routes.ts';
import { columnControls } from '../columns.ts';
import { type Context, curatedServer } from '../context.ts';
import { command, control } from '../define.ts';
import { curatedImport, request } from './request.ts';

/** An upload that was previewed, or whose columns were unclear. */
async function waitingFile(context: Context, id: ChangeId) {
  const job = await curatedImport(context, id);
  const { result } = job;
  const task = fileTaskOf(job);
  const outline =
    result?.status === 'unclear'
      ? result.outline
      : result?.status === 'previewed'
        ? result.findings.outline
        : null;
  if (!task || !outline)
    throw new Refusal('That file is not waiting any more. Upload it again with /catalog import.');
  return { guildId: job.guildId, task, outline };
}

async function goOn(context: Context, id: ChangeId, columns?: ColumnChoice) {
  const { guildId, task } = await waitingFile(context, id);
  // Newly chosen columns of a preview are previewed again.
  return request(context, guildId, columns ? { ...task, columns } : { ...task, preview: false }, 'update');
}

export const catalogImport = command({
  name: 'catalog import',
  summary: 'Fill the catalogue from a file',
  example: 'file:songs.csv preview:True',
  options: {
    file: attachmentOption().describe('A CSV, Excel or M3U file; zip it if it is large'),
    mode: z
      .enum(['merge', 'replace'])
      .default('merge')
      .describe('merge, the default, keeps what the file lacks; replace does not'),
    preview: z.boolean().default(false).describe('Show what would happen first'),
  },
  async run({ file, mode, preview }, context) {
    const { store, settings, caller } = context;
    const guildId = await curatedServer(context);
    await refuseLongQueue(context, guildId);
    const chunks = download(settings, file, catalogFileLimits(settings).maxBytes);
    const upload = await store.importFiles.saveUpload(changeIdOf(caller), file.name, chunks);
    return request(context, guildId, { kind: mode, upload, preview, columns: {} });
  },
  controls: [
    control(routes.confirmImport, ([id], context) => goOn(context, id)),
    ...columnControls(catalogColumnRoutes, {
      outline: async (context, id) => (await waitingFile(context, id)).outline,
      confirm: goOn,
    }),
  ],
});
