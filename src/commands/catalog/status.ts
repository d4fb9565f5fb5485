import { card } from '../../discord/replies/message.ts';
import { unfinishedJobs } from '../../views/jobs/jobs.ts';
import { jobMessage } from '../../views/jobs/reporter.ts';
import { requireCurator } from '../shared/context.ts';
import { command } from '../shared/define.ts';
import { queueNote } from '../shared/jobs.ts';

export const catalogStatus = command({
  name: 'catalog status',
  summary: 'Show how the latest import is going',
  async run(_, context) {
    const { store, jobQueue, caller } = context;
    const guildId = await requireCurator(context);
    const unfinished = await store.jobs.unfinished(guildId);
    if (unfinished.length > 0) return unfinishedJobs(unfinished, await queueNote(jobQueue));
    const [latest] = await store.jobs.historyForAdmins(guildId);
    return latest
      ? jobMessage(store, latest, caller.attachmentLimit)
      : card('plain', 'No import is on record here. Start one with `/catalog import`.');
  },
});
