import type { Job } from '../../data/jobs/types.ts';
import { card } from '../../discord/replies/message.ts';
import { lines } from '../../discord/replies/text.ts';
import { Refusal } from '../../support/errors.ts';
import { jobTitle, unfinishedJobs } from '../../views/jobs/jobs.ts';
import { routes } from '../../views/shared/routes.ts';
import { type Context, isCurator, requireCurator } from '../shared/context.ts';
import { command, component } from '../shared/define.ts';
import { requireJob } from '../shared/jobs.ts';

async function cancel(context: Context, job: Job | undefined) {
  const { store } = context;
  if (!job || job.result)
    throw new Refusal(
      'No import is running or waiting, so nothing was cancelled. /catalog undo reverses one that has finished.',
    );
  await store.jobs.requestCancel(job);
  if (!(await isCurator(context)))
    return card('plain', 'The upload is being cancelled, unless it finishes first.');
  const others = (await store.jobs.unfinished(job.guildId)).filter((other) => !other.cancelRequested);
  const text = lines(
    `${jobTitle(job)}: being cancelled, which leaves the catalogue as it was. \`/catalog status\` tells if it finished first.`,
    others.length > 0 && 'These go on:',
  );
  return unfinishedJobs(others, text);
}

export const catalogCancel = command({
  name: 'catalog cancel',
  summary: 'Stop the import that is running or next in line',
  async run(_, context) {
    const unfinished = await context.store.jobs.unfinished(await requireCurator(context));
    return cancel(context, unfinished.find((job) => !job.cancelRequested) ?? unfinished[0]);
  },
  components: [
    component(routes.cancelImport, async ([id], context) => cancel(context, await requireJob(context, id))),
  ],
});
