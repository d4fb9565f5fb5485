import type { Store } from '../../data/store.ts';
import type { PlaylistKey } from '../../music/playlists/playlist.ts';
import { forEachDespiteErrors } from '../../support/errors.ts';
import { withMemberLock } from '../members/lock.ts';

async function canBeUndeleted(store: Store, { owner, id }: PlaylistKey): Promise<boolean> {
  for (const summary of await store.playlistChanges.undoable(owner)) {
    if (summary.kind === 'delete' && (await store.playlistChanges.byId(summary.id))?.playlistId === id)
      return true;
  }
  return false;
}

/** Drops the entries of deleted playlists that undo can no longer bring back. */
export async function sweepPlaylists(store: Store): Promise<void> {
  await forEachDespiteErrors(await store.playlists.deleted(), async (key) => {
    if (await canBeUndeleted(store, key)) return;
    await withMemberLock(store, key.owner, async () => {
      if (await store.playlists.byKey(key)) await store.playlists.unmarkDeleted(key.id);
      else if (!(await canBeUndeleted(store, key))) await store.playlists.forget(key.owner, key.id);
    });
  });
}
