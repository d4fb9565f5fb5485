import type { NewJob } from '../../data/jobs/jobs.ts';
import type { Job } from '../../data/jobs/types.ts';
import type { GuildId } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import { pluralize } from '../../support/words.ts';
import type { Deps } from '../context.ts';

export async function refuseLongQueue({ store, settings }: Deps, guildId: GuildId): Promise<void> {
  const waiting = (await store.jobs.unfinished(guildId)).filter(
    (other) => !other.cancelRequested && !other.progress,
  );
  if (waiting.length < settings.MAX_WAITING_IMPORTS) return;
  const limit = pluralize(settings.MAX_WAITING_IMPORTS, 'import');
  throw new Refusal(
    `This server already has ${limit} waiting, which is the limit. Let one finish, or use /catalog cancel.`,
  );
}

/** Records work for the worker. From here on it gets done, whether or not the queue hears of it now. */
export async function requestJob(deps: Deps, request: NewJob): Promise<Job> {
  const { jobs, traces } = deps.store;
  const earlier = await jobs.get(request);
  if (earlier) return earlier;
  await refuseLongQueue(deps, request.guildId);
  if (request.requestedBy)
    await traces.leave(request.requestedBy, { kind: 'guild', reference: request.guildId });
  await jobs.create(request);
  return { ...request, cancelRequested: false, attempts: 0, progress: null, result: null };
}
