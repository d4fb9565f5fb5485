import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { requestJob } from '../../actions/catalog/request-job.ts';
import type { Deps } from '../../actions/context.ts';
import type { ImportTask, Job, JobResult, JobTask } from '../../data/jobs/types.ts';
import type { Store } from '../../data/store.ts';
import type { JobQueue } from '../../jobs/queue.ts';
import { type ChangeId, type GuildId, localInteractionId, timeUuidOf } from '../../music/ids.ts';

const POLL_MS = 50;

export const newJobId = () => timeUuidOf<ChangeId>(localInteractionId());

/** Queues work that the host asks for, and that has no reply in Discord. */
export async function queueTask(
  deps: Deps,
  queue: JobQueue,
  guildId: GuildId,
  task: JobTask,
  id = newJobId(),
): Promise<Job> {
  const job = await requestJob(deps, {
    guildId,
    id,
    task,
    origin: null,
    requestedBy: null,
    replyToken: null,
  });
  await queue.add(job);
  return job;
}

/** Stores a file of this machine and queues its import, as the bot does with an attachment. */
export async function queueFile(
  deps: Deps,
  queue: JobQueue,
  guildId: GuildId,
  path: string,
  how: Pick<ImportTask, 'kind' | 'columns' | 'corrects'>,
): Promise<Job> {
  const id = newJobId();
  const upload = await deps.store.importFiles.saveUpload(
    id,
    basename(path),
    createReadStream(path, { highWaterMark: 1 << 19 }),
  );
  return queueTask(deps, queue, guildId, { ...how, upload, preview: false }, id);
}

export async function resultOf(store: Store, job: Job, onWait: (job: Job) => unknown): Promise<JobResult> {
  for (;;) {
    const current = (await store.jobs.get(job)) ?? job;
    if (current.result) return current.result;
    await onWait(current);
    await sleep(POLL_MS);
  }
}
