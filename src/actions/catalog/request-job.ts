import type { NewJob } from '../../data/jobs/jobs.ts';
import type { Job } from '../../data/jobs/types.ts';
import type { GuildId, UserId } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import { pluralize } from '../../support/words.ts';
import type { Deps } from '../context.ts';

/** With `uploader`, it counts that member's uploads. They are counted apart, so that they never keep an import out. */
export async function refuseLongQueue({ store, settings }: Deps, guildId: GuildId, uploader?: UserId | null) {
  const waiting = (await store.jobs.unfinished(guildId)).filter(
    ({ cancelRequested, progress, task, requestedBy }) =>
      // An undo never waits behind an import, and may be the first half of a correction.
      !cancelRequested &&
      !progress &&
      task.kind !== 'undo' &&
      (task.kind === 'upload' ? requestedBy === uploader : !uploader),
  );
  const limit = settings.MAX_WAITING_IMPORTS;
  if (waiting.length < limit) return;
  throw new Refusal(
    uploader
      ? `You already have ${pluralize(limit, 'upload')} waiting, which is the limit. Let one finish, and try again.`
      : `This server already has ${pluralize(limit, 'import')} waiting, which is the limit. Let one finish, or use /catalog cancel.`,
  );
}

/** Records work for the worker. From here on it gets done, whether or not the queue hears of it now. */
export async function requestJob(deps: Deps, request: NewJob): Promise<Job> {
  const { jobs, traces } = deps.store;
  const earlier = await jobs.get(request);
  if (earlier) return earlier;
  await refuseLongQueue(
    deps,
    request.guildId,
    request.task.kind === 'upload' ? request.requestedBy : undefined,
  );
  if (request.requestedBy)
    await traces.leave(request.requestedBy, { kind: 'guild', reference: request.guildId });
  await jobs.create(request);
  return { ...request, cancelRequested: false, attempts: 0, progress: null, result: null };
}
