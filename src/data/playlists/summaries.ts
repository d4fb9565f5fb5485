import type { ChangeId, TrackId } from '../../music/ids.ts';
import {
  type PlaylistChange,
  type PlaylistChangeKind,
  UNDO_DAYS,
  UNDO_DEPTH,
} from '../../music/playlists/change.ts';
import { DAY_SECONDS } from '../../support/time.ts';

export const UNDO_SECONDS = UNDO_DAYS * DAY_SECONDS;

export interface ChangeSummary {
  id: ChangeId;
  kind: PlaylistChangeKind;
  /** The track that an `add` added. */
  trackId: TrackId | null;
  undoes: ChangeId | null;
  /** Whether its record has been deleted. */
  isDiscarded: boolean;
  secondsLeft: number;
  writtenAt: number;
}

/** As it is once the change is written. */
export const summaryOf = ({ id, kind, added, undoes, at }: PlaylistChange): ChangeSummary => ({
  id,
  kind,
  trackId: (kind === 'add' && added[0]?.track.id) || null,
  undoes: undoes?.id ?? null,
  isDiscarded: false,
  secondsLeft: UNDO_SECONDS,
  writtenAt: at,
});

/** Undo looks this far back for changes that stand, among those that are undone and the undos themselves. */
export const MAX_CHANGES_READ = 500;

/** Sorts a member's changes, given newest first, by whether undo can reach them. */
export function byReach(newestFirst: ChangeSummary[]) {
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
