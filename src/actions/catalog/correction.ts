// An import that was read wrongly is undone, and its file imported again. These are two jobs, which run in order.
import type { NewJob } from '../../data/jobs/jobs.ts';
import type { Job } from '../../data/jobs/types.ts';
import type { Store } from '../../data/store.ts';
import type { CatalogChange } from '../../music/catalog.ts';
import type { ChangeId, GuildId } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import type { Deps } from '../context.ts';
import { requestJob } from './request-job.ts';
import { changesWithinUndo, undoTarget } from './undo.ts';

const standsIn = (changes: CatalogChange[], id: ChangeId): boolean =>
  changes.some((change) => change.id === id) && !changes.some(({ undoes }) => undoes === id);

/** Records the undo, for the caller to queue. Null if the import changed nothing, or is undone already. */
export async function requestWithdrawal(
  deps: Deps,
  { guildId, id: target }: Job,
  { id, requestedBy }: Pick<NewJob, 'id' | 'requestedBy'>,
): Promise<Job | null> {
  const { store } = deps;
  const changes = await changesWithinUndo(store, guildId);
  if (!standsIn(changes, target)) return null;
  if ((await store.jobs.unfinished(guildId)).some((job) => job.id !== id))
    throw new Refusal('An import is under way, so nothing was changed. Try again once it has finished.');
  undoTarget(changes, target);
  const task = { kind: 'undo', target } as const;
  return requestJob(deps, { guildId, id, task, requestedBy, origin: null, replyToken: null });
}

/** If the undo failed, the new reading would stand beside the wrong one. */
export async function refuseUnlessWithdrawn(store: Store, guildId: GuildId, id: ChangeId): Promise<void> {
  if (standsIn(await changesWithinUndo(store, guildId), id))
    throw new Refusal('The earlier import of this file could not be undone. /catalog history says why.');
}
