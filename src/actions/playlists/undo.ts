import type { Store } from '../../data/store.ts';
import type { ChangeId, UserId } from '../../music/ids.ts';
import {
  type PlaylistChange,
  type PlaylistChangeKind,
  type PlaylistSteps,
  UNDO_DAYS,
  UNDO_DEPTH,
} from '../../music/playlists/change.ts';
import { allows, roleOf } from '../../music/playlists/playlist.ts';
import { type Reversal, reversalOf } from '../../music/playlists/reversal.ts';
import { Refusal } from '../../support/errors.ts';
import type { Actor, Deps } from '../context.ts';
import { refuseTooManyPlaylists } from './limits.ts';
import { freeName } from './naming.ts';
import { performChange } from './perform.ts';

const REACH = `Undo reaches your own last ${UNDO_DEPTH} playlist changes, for ${UNDO_DAYS} days.`;

export type Obstacle = Extract<Reversal, { obstacle: unknown }>['obstacle'] | 'no-access' | 'swept';

/** The target, or else the latest, if undo still reaches it and it is of the kind. */
export async function changeToUndo(
  store: Store,
  userId: UserId,
  target: ChangeId | null,
  kind?: PlaylistChangeKind,
): Promise<PlaylistChange> {
  for (const { id } of await store.playlistChanges.undoable(userId)) {
    const change = target === null || id === target ? await store.playlistChanges.byId(id) : null;
    if (change && (!kind || change.kind === kind)) return change;
  }
  throw new Refusal(
    `${target ? 'That change is already undone, or out of reach.' : 'There is nothing to undo.'} ${REACH}`,
  );
}

/** A restored name may have been given to another playlist since. */
async function withRoom({ store, settings }: Deps, steps: PlaylistSteps): Promise<PlaylistSteps> {
  const { before = null, after } = steps.row ?? {};
  if (!after || after.name === before?.name) return steps;
  const others = (await store.playlists.ownedBy(after.owner)).filter(({ id }) => id !== after.id);
  if (!before) refuseTooManyPlaylists(settings, others.length, 1);
  return { ...steps, row: { before, after: { ...after, name: freeName(settings, after.name, others) } } };
}

/** A deleted playlist's entries go with the record of its owner. Only the first release kept them in the change. */
async function sweptAway(
  store: Store,
  { kind, removed, playlistId }: PlaylistChange,
): Promise<Obstacle | null> {
  const needsEntries = kind === 'delete' && removed.length === 0;
  return needsEntries && !(await store.playlists.ownerOf(playlistId)) ? 'swept' : null;
}

export interface Undoing {
  undone: PlaylistChange;
  obstacle: Obstacle | null;
  /** How many entries the playlist had just before. */
  entriesBefore: number;
}

/** Undoes the given change, or the latest. One that meets an obstacle is passed over from then on. */
export function undoChange(deps: Deps, actor: Actor, target: ChangeId | null) {
  const { store } = deps;
  return performChange<Undoing>(deps, actor, 'undo', async () => {
    const undone = await changeToUndo(store, actor.userId, target);
    const undoes = { id: undone.id, kind: undone.kind };
    const current = await store.playlists.byId(undone.playlistId);
    const editable = current && allows(roleOf(current, actor), 'edit') ? current : null;
    const entries = editable ? await store.entries.all(editable) : [];
    // The reply must not name a playlist that the member may no longer open.
    const playlist = editable ?? { id: undone.playlistId, owner: actor.userId, ownerName: '', name: '' };
    const details = { undone, entriesBefore: entries.length };

    const obstacle = current && !editable ? 'no-access' : await sweptAway(store, undone);
    const reversal = obstacle ? { obstacle } : reversalOf(undone, current, entries);
    if ('obstacle' in reversal)
      return { playlist, steps: { undoes }, details: { ...details, obstacle: reversal.obstacle } };
    const steps = await withRoom(deps, reversal.steps);
    return {
      playlist: steps.row?.after ?? playlist,
      steps: { ...steps, undoes },
      details: { ...details, obstacle: null },
    };
  });
}
