import type { Lease } from '../../data/cassandra/leases.ts';
import type { Erasure } from '../../data/ends.ts';
import type { Store } from '../../data/store.ts';
import type { UserId } from '../../music/ids.ts';
import { forEachDespiteErrors } from '../../support/errors.ts';
import { withErasureLock, withMemberLock } from './lock.ts';

/** Removes a member's id from every table. */
export function eraseMember(store: Store, userId: UserId): Promise<void> {
  return withErasureLock(store, userId, async (lease) => {
    await store.traces.beginErasure(userId);
    await erase(store, userId, lease);
  });
}

/** Waits for an erasure that is under way, or finishes one that was cut short. */
export function finishErasure(store: Store, userId: UserId): Promise<void> {
  return withErasureLock(store, userId, async (lease) => {
    if (await store.traces.isBeingErased(userId)) await erase(store, userId, lease);
  });
}

export async function resumeErasures(store: Store): Promise<void> {
  await forEachDespiteErrors(await store.traces.unfinishedErasures(), (userId) =>
    finishErasure(store, userId),
  );
}

/**
 * Safe to run again: the traces go last. Each step reads, takes its write time, and only then confirms the
 * lease. So a process that stood still past its lease cannot delete from an account that was made since.
 */
async function erase(store: Store, userId: UserId, lease: Lease): Promise<void> {
  const user = await store.users.find(userId);
  await lease.confirm();
  // From here on the member's next change registers anew, and so waits for this.
  await store.users.unregister(userId, user?.registration ?? null);

  // The lock outwaits a playlist that is still being written.
  const withLockOf: Erasure['withLockOf'] = (owner, work) => withMemberLock(store, owner, work);
  const traces = await withLockOf(userId, () => store.traces.of(userId));
  const tracesReadAt = await store.db.clock.next();
  const confirm = () => lease.confirm();
  for (const { eraseMember } of store.ends) {
    if (!eraseMember) continue;
    const at = await store.db.clock.next();
    await confirm();
    await eraseMember({ userId, traces, at, confirm, withLockOf });
  }
  await confirm();
  await store.traces.endErasure(userId, tracesReadAt);
}
