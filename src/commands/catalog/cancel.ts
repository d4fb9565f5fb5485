import { lines } from '../../discord/text.ts';
import type { Import } from '../../music/imports.ts';
import { Refusal } from '../../support/errors.ts';
import { importName, queueList } from '../../views/imports.ts';
import { routes } from '../../views/routes.ts';
import { type Context, curatedServer } from '../context.ts';
import { command, control } from '../define.ts';
import { curatedImport } from './request.ts';

async function cancel({ store }: Context, job: Import | undefined) {
  if (!job || job.result)
    throw new Refusal(
      'No import is running or waiting, so nothing was cancelled. /catalog undo reverses one that has finished.',
    );
  await store.imports.requestCancel(job);
  const others = (await store.imports.unfinished(job.guildId)).filter((other) => !other.cancelRequested);
  const text = lines(
    `${importName(job)}: being cancelled, which leaves the catalogue as it was. \`/catalog status\` tells if it finished first.`,
    others.length > 0 && 'These go on:',
  );
  return queueList(others, text);
}

export const catalogCancel = command({
  name: 'catalog cancel',
  summary: 'Stop the import that is running or next in line',
  async run(_, context) {
    const unfinished = await context.store.imports.unfinished(await curatedServer(context));
    return cancel(context, unfinished.find((job) => !job.cancelRequested) ?? unfinished[0]);
  },
  controls: [
    control(routes.cancelImport, async ([id], context) => cancel(context, await curatedImport(context, id))),
  ],
});
