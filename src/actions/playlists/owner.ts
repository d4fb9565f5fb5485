import type { PlaylistId } from '../../music/ids.ts';
import { tidy } from '../../music/names.ts';
import type { PlaylistChangeKind } from '../../music/playlists/change.ts';
import type { Playlist } from '../../music/playlists/playlist.ts';
import { Refusal } from '../../support/errors.ts';
import type { Actor, Deps } from '../context.ts';
import { requirePlaylist } from './access.ts';
import { checkedName } from './naming.ts';
import { performChange } from './perform.ts';

/** What only a playlist's owner may change. */
export function changeRow(
  deps: Deps,
  actor: Actor,
  kind: PlaylistChangeKind,
  id: PlaylistId,
  decide: (playlist: Playlist) => Promise<Partial<Playlist>> | Partial<Playlist>,
) {
  return performChange(deps, actor, kind, async () => {
    const { role: _, ...before } = await requirePlaylist(deps.store, actor, id, 'own');
    const after = { ...before, ownerName: tidy(actor.name), ...(await decide(before)) };
    return { playlist: after, steps: { row: { before, after } }, details: before };
  });
}

export const renamePlaylist = (deps: Deps, actor: Actor, id: PlaylistId, typed: string) =>
  changeRow(deps, actor, 'rename', id, async (playlist) => {
    const others = (await deps.store.playlists.ownedBy(actor.userId)).filter((other) => other.id !== id);
    const name = checkedName(deps.settings, typed, others);
    if (name === playlist.name) throw new Refusal(`It is already named “${name}”.`);
    return { name };
  });

export const deletePlaylist = (deps: Deps, actor: Actor, id: PlaylistId) =>
  performChange(deps, actor, 'delete', async () => {
    const { role: _, ...playlist } = await requirePlaylist(deps.store, actor, id, 'own');
    const details = await deps.store.entries.size(playlist);
    return { playlist, steps: { row: { before: playlist, after: null } }, details };
  });
