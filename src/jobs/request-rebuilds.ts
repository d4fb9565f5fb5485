import { setTimeout as sleep } from 'node:timers/promises';
import type { JobKey } from '../data/jobs/jobs.ts';
import type { Store } from '../data/store.ts';
import { type ChangeId, type GuildId, localInteractionId, timeOf, timeUuidOf } from '../music/ids.ts';
import { forEachDespiteErrors } from '../support/errors.ts';
import type { JobQueue } from './queue.ts';

const RETRY_AFTER_MS = 60 * 60_000;
const POLL_MS = 250;
/** After this, the next server's rebuild is queued anyway, so that one that is stuck holds up no others. */
const MAX_WAIT_MS = 60_000;

/** Not while the server has other work, nor soon after a rebuild that failed or was cancelled. */
async function isDue({ jobs }: Store, guildId: GuildId): Promise<boolean> {
  if ((await jobs.unfinished(guildId)).length > 0) return false;
  const [latest] = await jobs.history(guildId, 1);
  const wasStopped = latest?.task.kind === 'rebuild' && latest.result?.status !== 'rebuilt';
  return !wasStopped || Date.now() - timeOf(latest.id).getTime() > RETRY_AFTER_MS;
}

async function untilClosed({ jobs }: Store, key: JobKey, signal: AbortSignal): Promise<void> {
  for (let waited = 0; waited < MAX_WAIT_MS && !signal.aborted && (await jobs.isOpen(key)); waited += POLL_MS)
    await sleep(POLL_MS);
}

/** Queues a rebuild of each catalogue that has an older layout: one at a time, which leaves room for imports. */
export async function requestRebuilds(store: Store, queue: JobQueue, signal: AbortSignal): Promise<void> {
  await forEachDespiteErrors(await store.catalogs.allCurrent(), async ([guildId, catalogId]) => {
    if (signal.aborted || !(await store.layouts.isOutdated(catalogId))) return;
    // The list may be hours old by now.
    const current = await store.catalogs.current(guildId);
    if (current.catalogId !== catalogId || !(await isDue(store, guildId))) return;
    const key = { guildId, id: timeUuidOf<ChangeId>(localInteractionId()) };
    await store.jobs.create({
      ...key,
      task: { kind: 'rebuild' },
      origin: null,
      requestedBy: null,
      replyToken: null,
    });
    await queue.add(key);
    await untilClosed(store, key, signal);
  });
}
