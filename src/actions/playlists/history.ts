import { byReach, type ChangeSummary, summaryOf } from '../../data/playlists/summaries.ts';
import type { Store } from '../../data/store.ts';
import { type ChangeId, timeOrderOf, type UserId } from '../../music/ids.ts';
import type { PlaylistChange } from '../../music/playlists/change.ts';

/** The change that this interaction has already made, if any. It reads only if the id is older than `recent`. */
export async function earlierChange(store: Store, userId: UserId, id: ChangeId, recent: ChangeSummary[]) {
  const oldest = recent.at(-1);
  const mayBeOlder = oldest && timeOrderOf(id) < timeOrderOf(oldest.id);
  return mayBeOlder ? store.playlistChanges.summary(userId, id) : recent.find((other) => other.id === id);
}

/** Deletes the records that undo can no longer reach once `change` has followed the `recent` ones. */
export async function discardSpentRecords(
  store: Store,
  userId: UserId,
  change: PlaylistChange,
  recent: ChangeSummary[],
) {
  const { spent } = byReach([summaryOf(change), ...recent.filter(({ id }) => id !== change.id)]);
  for (const summary of spent.reverse()) await store.playlistChanges.discard(userId, summary, change.at);
}
