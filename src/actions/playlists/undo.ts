import type { Store } from '../../data/store.ts';
import type { ChangeId, UserId } from '../../music/ids.ts';
import { allows, roleOf } from '../../music/playlist.ts';
import {
  type PlaylistChange,
  type PlaylistChangeKind,
  type PlaylistSteps,
  UNDO_DAYS,
  UNDO_DEPTH,
} from '../../music/playlist-change.ts';
import { type Reversal, reversalOf } from '../../music/reversal.ts';
import { Refusal } from '../../support/errors.ts';
import type { Actor, Deps } from '../context.ts';
import { undoableChanges } from './history.ts';
import { refuseTooManyPlaylists } from './limits.ts';
import { freeName } from './naming.ts';
import { performChange } from './perform.ts';

const REACH = `Undo reaches your own last ${UNDO_DEPTH} playlist changes, for ${UNDO_DAYS} days.`;

export type Obstacle = Extract<Reversal, { obstacle: unknown }>['obstacle'] | 'no-access';

export async function changeToUndo(
  store: Store,
  userId: UserId,
  target: ChangeId | null,
  kind?: PlaylistChangeKind,
): Promise<PlaylistChange> {
  for (const { id } of await undoableChanges(store, userId)) {
    const change = target === null || id === target ? await store.playlistChanges.byId(id) : null;
    if (change && change.kind === (kind ?? change.kind)) return change;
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

/** Undoes the given change, or the latest. One that meets an obstacle is passed over from then on. */
export function undoChange(deps: Deps, actor: Actor, target: ChangeId | null) {
  const { store } = deps;
  return performChange<{ undone: PlaylistChange; obstacle: Obstacle | null }>(
    deps,
    actor,
    'undo',
    async () => {
      const undone = await changeToUndo(store, actor.userId, target);
      const undoes = { id: undone.id, kind: undone.kind };
      const current = await store.playlists.byId(undone.playlistId);
      const isOpen = current !== null && allows(roleOf(current, actor), 'edit');
      const reversal = reversalOf(undone, current, isOpen ? await store.entries.all(current) : []);
      const nameless = { id: undone.playlistId, owner: actor.userId, ownerName: '', name: '' };

      if (current && !isOpen) {
        return { playlist: nameless, steps: { undoes }, details: { undone, obstacle: 'no-access' } };
      }
      if ('obstacle' in reversal) {
        return {
          playlist: current ?? nameless,
          steps: { undoes },
          details: { undone, obstacle: reversal.obstacle },
        };
      }
      const steps = await withRoom(deps, reversal.steps);
      return {
        playlist: steps.row?.after ?? current ?? nameless,
        steps: { ...steps, undoes },
        details: { undone, obstacle: null },
      };
    },
  );
}
