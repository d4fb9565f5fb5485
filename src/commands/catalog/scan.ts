import { z } from 'zod';
import type { ScanTask } from '../../data/jobs/types.ts';
import type { MessageAnswer } from '../../discord/interactions/handlers.ts';
import { routes } from '../../views/shared/routes.ts';
import { type Context, requireCurator } from '../shared/context.ts';
import { command, component } from '../shared/define.ts';
import { startJob } from '../shared/jobs.ts';

async function scan(context: Context, options: Omit<ScanTask, 'kind'>, how?: MessageAnswer['how']) {
  const guildId = await requireCurator(context);
  context.library.requireCollections();
  return startJob(context, guildId, { kind: 'scan', ...options }, how);
}

export const catalogScan = command({
  name: 'catalog scan',
  summary: "Fill the catalogue from the host's music, so that it can be played",
  example: 'preview:True',
  options: {
    mode: z
      .enum(['merge', 'replace'])
      .default('merge')
      .describe('merge, the default, keeps what the library lacks; replace does not'),
    preview: z.boolean().default(false).describe('Show what would happen first'),
  },
  run: (options, context) => scan(context, options),
  components: [
    component(routes.scan, (_, context) => scan(context, { mode: 'merge', preview: false }, 'update')),
  ],
});
