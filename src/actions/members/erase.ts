import type { Lease } from '../../data/cassandra/leases.ts';
import type { Store } from '../../data/store.ts';
import type { UserId } from '../../music/ids.ts';
import type { PlaylistKey } from '../../music/playlists/playlist.ts';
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
  const [traces, owned, invited] = await withMemberLock(store, userId, () =>
    Promise.all([
      store.traces.of(userId),
      store.playlists.ownedBy(userId),
      store.playlists.sharedWith(userId),
    ]),
  );
  const at = await store.db.clock.next();
  await lease.confirm();
  const playlists = new Map([...owned, ...invited].map(({ id, owner }) => [id, owner]));
  for (const trace of traces) {
    if (trace.kind === 'change') await store.playlistChanges.blankMember(trace.reference, userId);
    else if (trace.kind === 'guild') await store.jobs.forgetMember(trace.reference, userId);
    else if (trace.kind === 'queue') await store.queues.forgetMember(trace.reference, userId);
    // A copy or import that was cut short has entries, and no owner on record yet.
    else if (!playlists.has(trace.reference))
      playlists.set(trace.reference, (await store.playlists.ownerOf(trace.reference)) ?? userId);
  }
  for (const [id, owner] of playlists) await leavePlaylist(store, userId, { id, owner });

  const lastAt = await store.db.clock.next();
  await lease.confirm();
  await store.stars.forgetMember(userId, lastAt);
  await store.playlistChanges.deleteAllOf(userId, lastAt);
  await store.users.forgetPlaylists(userId, lastAt);
  await store.traces.endErasure(userId, at);
}

async function leavePlaylist(store: Store, userId: UserId, { id, owner }: PlaylistKey): Promise<void> {
  await withMemberLock(store, owner, async () => {
    const playlist = await store.playlists.byKey({ owner, id });
    if (owner === userId) {
      if (playlist) await store.playlists.save(playlist, null);
      return store.playlists.forget(owner, id);
    }
    if (playlist?.editors.includes(userId)) {
      await store.playlists.save(playlist, {
        ...playlist,
        editors: playlist.editors.filter((editor) => editor !== userId),
      });
    }
    await store.entries.forgetAdder({ owner, id }, userId);
  });
}
