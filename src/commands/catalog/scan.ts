import { z } from 'zod';
import { requireCurator } from '../shared/context.ts';
import { command } from '../shared/define.ts';
import { startJob } from '../shared/jobs.ts';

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
  async run({ mode, preview }, context) {
    const guildId = await requireCurator(context);
    context.library.requireOpen();
    return startJob(context, guildId, { kind: 'scan', mode, preview });
  },
});
