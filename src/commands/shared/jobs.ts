import { requestJob } from '../../actions/catalog/request-job.ts';
import { changeIdOf } from '../../actions/context.ts';
import type { Job, JobTask } from '../../data/jobs/types.ts';
import type { FollowUp, MessageAnswer } from '../../discord/interactions/handlers.ts';
import type { JobQueue } from '../../jobs/queue.ts';
import type { ChangeId, GuildId } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import { jobMessage } from '../../views/jobs/reporter.ts';
import { type Context, requireCurator, requireGuild } from './context.ts';

/** Hands a task to the worker. It is queued after the reply, which the worker then edits. */
export async function startJob(
  context: Context,
  guildId: GuildId,
  task: JobTask,
  how: MessageAnswer['how'] = 'reply',
): Promise<MessageAnswer> {
  const { caller, jobQueue } = context;
  const { applicationId, channelId, botMayPost: mayPost, attachmentLimit } = caller;
  const job = await requestJob(context, {
    guildId,
    id: changeIdOf(caller),
    task,
    origin: { applicationId, channelId, mayPost, attachmentLimit },
    requestedBy: caller.userId,
    replyToken: caller.token,
  });
  return {
    how,
    message: await jobMessage(context.store, job, attachmentLimit, await queueNote(jobQueue)),
    async after(followUp) {
      // A reply that Discord held up may have overwritten the result, if a worker found the import by itself.
      const now = job.result ? null : await context.store.jobs.get(job).catch(() => null);
      if (now?.result) await followUp(await jobMessage(context.store, now, attachmentLimit));
      else await jobQueue.add(job);
    },
  };
}

/** A job of the caller's server, for a caller who may manage its catalogue or whose upload it is. */
export async function requireJob(context: Context, id: ChangeId): Promise<Job> {
  const job = await context.store.jobs.get({ guildId: requireGuild(context), id });
  if (job?.task.kind !== 'upload' || job.requestedBy !== context.caller.userId) await requireCurator(context);
  if (job) return job;
  throw new Refusal('That import is no longer on record here. /catalog history lists those that are.');
}

/** Why a job may not start at once. */
export async function queueNote(queue: JobQueue): Promise<string | false> {
  if (!queue.isUp)
    return 'The queue is down just now. This is stored, and starts by itself when the queue is back.';
  return (
    (await queue.workers()) === 0 &&
    'No worker is running just now. This is stored, and starts by itself when one is.'
  );
}

/** Gives a member the results that could reach them no other way. */
export async function deliverNotices({ store, caller }: Context, followUp: FollowUp | null): Promise<void> {
  // Whoever has only the role that everyone has is spared the read, unless they manage the server.
  const mayHaveImported = caller.managesServer || caller.roleIds.some((id) => id !== caller.guildId);
  if (!followUp || !caller.guildId || !mayHaveImported) return;
  for (const key of await store.jobs.noticesFor(caller.guildId, caller.userId)) {
    const job = await store.jobs.get(key);
    if (job) await followUp(await jobMessage(store, job, caller.attachmentLimit));
    await store.jobs.dropNotice(key, caller.userId);
  }
}
