import { Refusal } from '../../support/errors.ts';
import { findCatalog, requireCurator } from '../shared/context.ts';
import { command } from '../shared/define.ts';
import { startJob } from '../shared/jobs.ts';

export const catalogClear = command({
  name: 'catalog clear',
  summary: 'Empty the catalogue. Undo brings it back',
  async run(_, context) {
    const guildId = await requireCurator(context);
    if (!(await findCatalog(context)))
      throw new Refusal('The catalogue is already empty. /catalog import fills it.');
    return startJob(context, guildId, { kind: 'clear' });
  },
});
