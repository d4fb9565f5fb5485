import { pageOf } from '../../music/paging.ts';
import { history } from '../../views/imports.ts';
import { routes } from '../../views/routes.ts';
import { type Context, curatedServer } from '../context.ts';
import { command, control, paged } from '../define.ts';
import { importMessage } from './report.ts';
import { curatedImport } from './request.ts';

async function page(context: Context, number: number) {
  const jobs = await context.store.imports.history(await curatedServer(context));
  const undone = jobs.flatMap(({ task, result }) =>
    task.kind === 'undo' && result?.status === 'undone' ? task.target : [],
  );
  const shown = pageOf(jobs, number);
  const names = await context.members.namesOf(shown.items.map(({ requestedBy }) => requestedBy));
  return history(shown, new Set(undone), names);
}

export const catalogHistory = command({
  name: 'catalog history',
  summary: 'List past imports, with their counts and rejected rows',
  run: (_, context) => page(context, 0),
  controls: [
    control(routes.history, async ([number, tag], context) => paged(tag, await page(context, number))),
    control(routes.import, async ([id], context) =>
      importMessage(context.store, await curatedImport(context, id), context.caller.attachmentLimit),
    ),
  ],
});
