import { z } from 'zod';
import { writeTimeOf } from '../../actions/context.ts';
import { UPLOADERS } from '../../music/uploads.ts';
import { requireCurator } from '../shared/context.ts';
import { command } from '../shared/define.ts';
import { uploadsPage } from '../shared/stored-uploads.ts';

export const catalogUploads = command({
  name: 'catalog uploads',
  summary: 'See who uploaded what and how much room is left, and choose who may upload',
  example: 'who:everyone',
  options: { who: z.enum(UPLOADERS).optional().describe('Who may upload from now on. Left out: no change') },
  async run({ who }, context) {
    const guildId = await requireCurator(context);
    if (who) await context.store.guilds.setUploaders(guildId, who, writeTimeOf(context.caller));
    return uploadsPage(context, 'all', 0);
  },
});
