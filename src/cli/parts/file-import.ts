import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { requestImport } from '../../actions/catalog/requests.ts';
import type { Services } from '../../actions/context.ts';
import type { Store } from '../../data/store.ts';
import type { ImportQueue } from '../../jobs/queue.ts';
import { type ChangeId, type GuildId, localInteractionId, timeUuidOf } from '../../music/ids.ts';
import type { FileTask, Import, ImportResult } from '../../music/imports.ts';

const POLL_MS = 50;

/** Stores a file of this machine and queues its import, as the bot does with an attachment. */
export async function queueFile(
  services: Services,
  queue: ImportQueue,
  guildId: GuildId,
  path: string,
  how: Pick<FileTask, 'kind' | 'columns'>,
): Promise<Import> {
  const id = timeUuidOf<ChangeId>(localInteractionId());
  const upload = await services.store.importFiles.saveUpload(
    id,
    basename(path),
    createReadStream(path, { highWaterMark: 1 << 19 }),
  );
  const task = { ...how, upload, preview: false };
  const job = await requestImport(services, {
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

export async function resultOf(
  store: Store,
  job: Import,
  onWait: (job: Import) => unknown,
): Promise<ImportResult> {
  for (;;) {
    const current = (await store.imports.get(job)) ?? job;
    if (current.result) return current.result;
    await onWait(current);
    await sleep(POLL_MS);
  }
}
