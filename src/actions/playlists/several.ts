// One interaction that makes several playlists. Each is a change of its own, told apart by its step.
import { type InteractionId, type PlaylistId, timeUuidOf } from '../../music/ids.ts';
import type { Track } from '../../music/tracks/track.ts';
import { type Actor, changeIdOf, type Deps } from '../context.ts';
import { createPlaylist } from './create.ts';
import { refuseTooManyPlaylists } from './limits.ts';
import { AlreadyPerformed, type Performed } from './perform.ts';
import { undoChange } from './undo.ts';

const MAX_STEPS = 1000;

/** Those that a first delivery of the interaction made are not counted twice. */
export async function checkRoomForImports(
  { store, settings }: Deps,
  actor: Actor,
  count: number,
): Promise<void> {
  const imported = new Set(
    Array.from({ length: count }, (_, step) => timeUuidOf<PlaylistId>(actor.interactionId, step)),
  );
  const others = (await store.playlists.ownedBy(actor.userId)).filter(({ id }) => !imported.has(id));
  refuseTooManyPlaylists(settings, others.length, count);
}

/** A repeated interaction makes only those that are still missing. */
export async function importPlaylists(
  deps: Deps,
  actor: Actor,
  playlists: { name: string; tracks: Track[] }[],
): Promise<Performed[]> {
  const made: Performed[] = [];
  for (const [step, { name, tracks }] of playlists.entries()) {
    try {
      made.push(await createPlaylist(deps, { ...actor, step }, 'import', { suggested: name }, tracks));
    } catch (error) {
      if (!(error instanceof AlreadyPerformed)) throw error;
    }
  }
  if (made.length === 0) throw new AlreadyPerformed();
  return made;
}

/** Undoes the steps of an interaction that undo still reaches, and returns how many playlists that removed. */
export async function undoImports(
  deps: Deps,
  actor: Actor,
  interactionId: InteractionId,
  count: number,
): Promise<number> {
  const undoable = new Set((await deps.store.playlistChanges.undoable(actor.userId)).map(({ id }) => id));
  const steps = Array.from({ length: Math.min(count, MAX_STEPS) }, (_, step) => step)
    .filter((step) => undoable.has(changeIdOf({ interactionId, step })))
    .reverse();
  let removed = 0;
  // With none in reach, the attempt at the first says why.
  for (const step of steps.length > 0 ? steps : [0]) {
    // The lower steps are left for the imports that may take their place.
    const undoer = { ...actor, step: MAX_STEPS + step };
    const { change } = await undoChange(deps, undoer, changeIdOf({ interactionId, step }));
    if (change.row?.after === null) removed++;
  }
  return removed;
}
