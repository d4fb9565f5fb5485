import type { Store } from '../../data/store.ts';
import type { PlaylistId, UserId } from '../../music/ids.ts';
import { Turns } from '../../support/turns.ts';
import { withMemberLock } from './lock.ts';

const turns = new Turns();

/** Removes a member's id from every table. Safe to run again: the traces go last. */
export function eraseMember(store: Store, userId: UserId): Promise<void> {
  return turns.take(userId, async () => {
    await store.traces.beginErasure(userId);
    // From here on the member's next write registers anew, and so finishes this first.
    await store.users.delete(userId);
    for (const trace of await store.traces.of(userId)) {
      if (trace.kind === 'playlist') await leavePlaylist(store, userId, trace.reference);
      else if (trace.kind === 'change') await store.playlistChanges.blankMember(trace.reference, userId);
      else await store.imports.forgetMember(trace.reference, userId);
    }
    await store.stars.forgetMember(userId);
    await store.playlistChanges.deleteAllOf(userId);
    // A change that was under way may have written to the row again.
    await store.users.delete(userId);
    await store.traces.endErasure(userId);
  });
}

async function leavePlaylist(store: Store, userId: UserId, id: PlaylistId): Promise<void> {
  // A copy or import that was cut short has entries, and no owner on record yet.
  const owner = (await store.playlists.ownerOf(id)) ?? userId;
  await withMemberLock(store, owner, async () => {
    const playlist = await store.playlists.byId(id);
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

export async function resumeErasures(store: Store): Promise<void> {
  for (const userId of await store.traces.unfinishedErasures()) {
    if (await store.traces.isBeingErased(userId)) await eraseMember(store, userId);
  }
}
