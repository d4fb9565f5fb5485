import { basename } from 'node:path';
import { requestWithdrawal } from '../actions/catalog/correction.ts';
import type { Deps } from '../actions/context.ts';
import { importTaskOf } from '../data/jobs/types.ts';
import type { JobQueue } from '../jobs/queue.ts';
import type { ChangeId, GuildId } from '../music/ids.ts';
import { Refusal } from '../support/errors.ts';
import type { Settings } from '../support/settings.ts';
import { awaitImport, type ImportFlags } from './shared/await-import.ts';
import { type ColumnFlags, openWithFlags } from './shared/column-flags.ts';
import { newJobId, queueFile } from './shared/queue-job.ts';

/** Queues the undo of the latest import, and returns that import's id. */
async function withdrawLatest(
  deps: Deps,
  queue: JobQueue,
  guildId: GuildId,
  name: string,
): Promise<ChangeId> {
  const latest = (await deps.store.jobs.history(guildId)).find(({ result }) => result?.status === 'imported');
  if (!latest || importTaskOf(latest)?.upload.name !== name)
    throw new Refusal(
      `The server's latest import was not of ${name}, so nothing was changed. Leave out --instead.`,
    );
  const undo = await requestWithdrawal(deps, latest, { id: newJobId(), requestedBy: null });
  if (undo) await queue.add(undo);
  return latest.id;
}

export async function importFile(
  path: string,
  flags: ColumnFlags & ImportFlags & { instead?: boolean },
  given: Settings,
): Promise<void> {
  const { columns } = await openWithFlags(path, flags, given);
  await awaitImport(given, flags, async (deps, queue) => {
    const corrects = flags.instead && (await withdrawLatest(deps, queue, flags.guild, basename(path)));
    const kind = flags.replace ? 'replace' : 'merge';
    return queueFile(deps, queue, flags.guild, path, { kind, columns, ...(corrects && { corrects }) });
  });
}
