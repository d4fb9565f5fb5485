import { type ChangeSummary, summaryOf } from '../../data/playlists/changes.ts';
import type { Store } from '../../data/store.ts';
import { type ChangeId, timeOrderOf, type UserId } from '../../music/ids.ts';
import { type PlaylistChange, UNDO_DEPTH } from '../../music/playlists/change.ts';

/** Undo looks this far back for changes that stand, among those that are undone and the undos themselves. */
const MAX_CHANGES_READ = 500;
/** A read of this many nearly always tells all. */
const FIRST_READ = UNDO_DEPTH + 5;

/** Sorts a member's changes, given newest first, by whether undo can reach them. */
function byReach(newestFirst: ChangeSummary[]) {
  const [undoable, spent]: [ChangeSummary[], ChangeSummary[]] = [[], []];
  const undone = new Set<ChangeId | null>();
  /** Records are discarded oldest first, so nothing older than one that was pushed out still matters. */
  let isComplete = false;
  for (const [index, change] of newestFirst.entries()) {
    undone.add(change.undoes);
    const stands = change.kind !== 'undo' && !undone.has(change.id);
    if (change.isDiscarded) isComplete ||= stands;
    else if (stands && !isComplete && undoable.length < UNDO_DEPTH && index < MAX_CHANGES_READ)
      undoable.push(change);
    else spent.push(change);
  }
  return { undoable, spent, isComplete };
}

/** The member's latest changes, newest first, as far back as any still has its record. */
export async function recentChanges({ playlistChanges }: Store, userId: UserId): Promise<ChangeSummary[]> {
  const first = await playlistChanges.summaries(userId, FIRST_READ);
  if (first.length < FIRST_READ || byReach(first).isComplete) return first;
  return playlistChanges.summaries(userId, MAX_CHANGES_READ + UNDO_DEPTH);
}

/** The member's changes that can still be undone, newest first. */
export const undoableChanges = async (store: Store, userId: UserId): Promise<ChangeSummary[]> =>
  byReach(await recentChanges(store, userId)).undoable;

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
