import { UNDO_SECONDS } from '../../data/playlists/summaries.ts';
import type { Store } from '../../data/store.ts';
import type { UserId } from '../../music/ids.ts';
import type { PlaylistChange, PlaylistChangeKind, PlaylistSteps } from '../../music/playlists/change.ts';
import type { PlaylistSummary } from '../../music/playlists/playlist.ts';
import { DAY_SECONDS } from '../../support/time.ts';
import { type Actor, changeIdOf, type Deps } from '../context.ts';
import { withMemberLock } from '../members/lock.ts';
import { ensureRegistered, refuseIfErased } from '../members/register.ts';
import { discardSpentRecords, earlierChange } from './history.ts';

export interface Performed<Details = unknown> {
  change: PlaylistChange;
  playlist: PlaylistSummary;
  newlyRegistered: boolean;
  /** What the action found out on the way, for the reply. */
  details: Details;
}

interface Resolved<Details> {
  playlist: PlaylistSummary;
  steps: PlaylistSteps;
  details: Details;
  /** Spares a write, where it is known to be the member's last playlist already. */
  isLastUsed?: boolean;
}

/** An interaction that already made its change came again. The first one has had the answer. */
export class AlreadyPerformed extends Error {
  override name = 'AlreadyPerformed';
}

const NEEDS_NO_LOCK: PlaylistChangeKind[] = ['add', 'add-all', 'name', 'remove', 'move', 'sort', 'dedupe'];

/**
 * Resolves a change, records it under the interaction's id, then writes it.
 * A repeat writes the same record at the same time again, which changes nothing more.
 */
export async function performChange<Details>(
  deps: Deps,
  actor: Actor,
  kind: PlaylistChangeKind,
  resolve: () => Promise<Resolved<Details>>,
  needsLock = !NEEDS_NO_LOCK.includes(kind),
): Promise<Performed<Details>> {
  const { store } = deps;
  const id = changeIdOf(actor);
  const newlyRegistered = await ensureRegistered(deps, actor);
  const run = async () => {
    const recent = await store.playlistChanges.recent(actor.userId);
    const summary = await earlierChange(store, actor.userId, id, recent);
    if (summary?.isDiscarded) throw new AlreadyPerformed();
    const earlier = summary && (await store.playlistChanges.byId(id));
    if (earlier) {
      const owner = await store.playlists.ownerOf(earlier.playlistId);
      await write(store, actor.userId, earlier.row?.after?.owner ?? owner, earlier);
      throw new AlreadyPerformed();
    }
    const { playlist, steps, details, isLastUsed } = await resolve();
    const change = {
      id,
      kind,
      at: await store.db.clock.next(),
      playlistId: playlist.id,
      added: [],
      removed: [],
      moved: [],
      ...steps,
    };
    await leaveTraces(store, actor.userId, playlist.owner, change);
    await store.playlistChanges.record(actor.userId, change);
    const becomesLastUsed = !isLastUsed && kind !== 'undo' && kind !== 'delete';
    const writing = write(store, actor.userId, playlist.owner, change);
    // An undo that is cut short must still find the record that it was reversing.
    if (kind === 'undo') await writing;
    await Promise.all([
      writing,
      discardSpentRecords(store, actor.userId, change, recent),
      becomesLastUsed && store.users.setLastPlaylist(actor.userId, playlist.id, change.at),
    ]);
    if (kind !== 'undo' && kind !== 'name')
      store.statistics.add(actor.guildId, 'tracks added', change.added.length);
    return { change, playlist, newlyRegistered, details };
  };
  if (!needsLock) return run();
  return withMemberLock(store, actor.userId, async () => {
    await refuseIfErased(store, actor.userId);
    return run();
  });
}

async function leaveTraces(
  { traces }: Store,
  author: UserId,
  owner: UserId,
  change: PlaylistChange,
): Promise<void> {
  const { at } = change;
  const { before, after } = change.row ?? {};
  const invited = after?.editors.filter((id) => !before?.editors.includes(id)) ?? [];
  const mentioned = new Set([
    ...[...change.added, ...change.removed].flatMap(({ addedBy }) => addedBy ?? []),
    ...(before?.editors ?? []),
    ...invited,
  ]);
  mentioned.delete(author);
  // An owner's trace was left when the playlist was made.
  const isNewHere = author === owner ? after && !before : change.added.length > 0;
  const inPlaylist = [...(isNewHere ? [author] : []), ...invited];
  await Promise.all([
    ...inPlaylist.map((id) => traces.leave(id, { kind: 'playlist', reference: change.playlistId }, { at })),
    ...[...mentioned].map((id) =>
      traces.leave(
        id,
        { kind: 'change', reference: change.id },
        { at, ttlSeconds: UNDO_SECONDS + DAY_SECONDS },
      ),
    ),
  ]);
}

async function write(
  store: Store,
  author: UserId,
  owner: UserId | null,
  change: PlaylistChange,
): Promise<void> {
  if (!owner) return;
  const { row, at, playlistId } = change;
  // Entries go before the row, so that a new playlist appears whole.
  await store.entries.write({ owner, id: playlistId }, change);
  if (row) await store.playlists.save(row.before, row.after, at);
  if (change.undoes) await store.playlistChanges.markUndone(author, change.undoes.id, change.id, at);
}
