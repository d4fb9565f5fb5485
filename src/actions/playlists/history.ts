import type { ChangeHeading } from '../../data/playlist-changes.ts';
import type { Store } from '../../data/store.ts';
import type { ChangeId, UserId } from '../../music/ids.ts';
import { UNDO_DEPTH } from '../../music/playlist-change.ts';

/** Undo looks this far back for changes that stand, among those that are undone and the undos themselves. */
const MAX_HEADINGS = 500;
/** The first read nearly always settles it. The last goes a little past undo's reach, to see what has left it. */
const READ_SIZES = [UNDO_DEPTH + 10, MAX_HEADINGS + UNDO_DEPTH];

interface History {
  /** The changes that undo can reach, newest first. */
  undoable: ChangeHeading[];
  /** The changes that it cannot reach, and whose records are still stored. */
  spent: ChangeHeading[];
  /** Whether older headings have nothing to add. */
  isComplete: boolean;
}

function historyOf(newestFirst: ChangeHeading[]): History {
  const history: History = { undoable: [], spent: [], isComplete: false };
  const undone = new Set<ChangeId | null>();
  for (const [index, heading] of newestFirst.entries()) {
    undone.add(heading.undoes);
    const stands = heading.kind !== 'undo' && !undone.has(heading.id);
    // Records are discarded oldest first, so none is left behind one that was pushed out.
    if (stands && heading.isDiscarded) return { ...history, isComplete: true };
    if (stands && history.undoable.length < UNDO_DEPTH && index < MAX_HEADINGS)
      history.undoable.push(heading);
    else if (!heading.isDiscarded) history.spent.push(heading);
  }
  return history;
}

async function readHistory(store: Store, userId: UserId): Promise<History> {
  let history = historyOf([]);
  for (const size of READ_SIZES) {
    const headings = await store.playlistChanges.headings(userId, size);
    history = historyOf(headings);
    if (history.isComplete || headings.length < size) break;
  }
  return history;
}

/** The member's changes that can still be undone, newest first. */
export const undoableChanges = async (store: Store, userId: UserId): Promise<ChangeHeading[]> =>
  (await readHistory(store, userId)).undoable;

/** Deletes the records that undo can no longer reach. `at` is the write time of the change that passed them. */
export async function discardSpentRecords(store: Store, userId: UserId, at: number): Promise<void> {
  for (const heading of (await readHistory(store, userId)).spent.reverse())
    await store.playlistChanges.discard(userId, heading, at);
}
