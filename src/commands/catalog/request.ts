import { requestImport } from '../../actions/catalog/requests.ts';
import { changeIdOf } from '../../actions/context.ts';
import type { Sending } from '../../discord/handlers.ts';
import type { ChangeId, GuildId } from '../../music/ids.ts';
import type { Import, ImportTask } from '../../music/imports.ts';
import { Refusal } from '../../support/errors.ts';
import { type Context, curatedServer } from '../context.ts';
import { importMessage, queueNote } from './report.ts';

/** Hands a task to the worker. It is queued after the reply, which the worker then edits. */
export async function request(
  context: Context,
  guildId: GuildId,
  task: ImportTask,
  how: Sending['how'] = 'reply',
): Promise<Sending> {
  const { caller, queue } = context;
  const { applicationId, channelId, botMayPost: mayPost, attachmentLimit } = caller;
  const job = await requestImport(context, {
    guildId,
    id: changeIdOf(caller),
    task,
    origin: { applicationId, channelId, mayPost, attachmentLimit },
    requestedBy: caller.userId,
    replyToken: caller.token,
  });
  return {
    how,
    message: await importMessage(context.store, job, attachmentLimit, await queueNote(queue)),
    async after(followUp) {
      // A reply that Discord held up may have overwritten the result, if a worker found the import by itself.
      const now = job.result ? null : await context.store.imports.get(job).catch(() => null);
      if (now?.result) await followUp(await importMessage(context.store, now, attachmentLimit));
      else await queue.add(job);
    },
  };
}

/** An import of the caller's server, for a caller who may manage its catalogue. */
export async function curatedImport(context: Context, id: ChangeId): Promise<Import> {
  const job = await context.store.imports.get({ guildId: await curatedServer(context), id });
  if (job) return job;
  throw new Refusal('That import is no longer on record here. /catalog history lists those that are.');
}
