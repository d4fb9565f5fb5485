import { pageOf } from '../../support/paging.ts';
import { jobHistory } from '../../views/jobs/jobs.ts';
import { jobMessage } from '../../views/jobs/reporter.ts';
import { routes } from '../../views/shared/routes.ts';
import { type Context, requireCurator } from '../shared/context.ts';
import { command, component, paged } from '../shared/define.ts';
import { requireJob } from '../shared/jobs.ts';

async function page(context: Context, number: number) {
  const jobs = await context.store.jobs.historyForAdmins(await requireCurator(context));
  const undone = jobs.flatMap(({ task, result }) =>
    task.kind === 'undo' && result?.status === 'undone' ? task.target : [],
  );
  const shown = pageOf(jobs, number);
  const names = await context.members.namesOf(shown.items.map(({ requestedBy }) => requestedBy));
  return jobHistory(shown, new Set(undone), names);
}

export const catalogHistory = command({
  name: 'catalog history',
  summary: 'List past imports, with their counts and rejected rows',
  run: (_, context) => page(context, 0),
  components: [
    component(routes.history, async ([number, tag], context) => paged(tag, await page(context, number))),
    component(routes.import, async ([id], context) =>
      jobMessage(context.store, await requireJob(context, id), context.caller.attachmentLimit),
    ),
  ],
});
