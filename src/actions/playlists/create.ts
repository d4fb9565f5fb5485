import { type EntryId, type PlaylistId, timeUuidOf } from '../../music/ids.ts';
import { tidy } from '../../music/names.ts';
import { positionAtEnd } from '../../music/order.ts';
import { allows, type Entry, type Playlist, roleOf } from '../../music/playlist.ts';
import type { Track } from '../../music/track.ts';
import type { Actor, Deps } from '../context.ts';
import { withMemberLock } from '../members/lock.ts';
import { refuseIfErased } from '../members/register.ts';
import { refuseTooManyPlaylists } from './limits.ts';
import { checkedName, freeName } from './naming.ts';
import { performChange } from './perform.ts';

const FIRST_PLAYLIST_NAME = 'My playlist';

export const newEntry = (actor: Actor, track: Track, row = 0): Entry => ({
  id: timeUuidOf<EntryId>(actor.interactionId, row),
  position: positionAtEnd(actor.interactionId, row),
  track,
  addedBy: actor.userId,
});

export const newEntries = (actor: Actor, tracks: Track[]): Entry[] =>
  tracks.map((track, row) => newEntry(actor, track, row));

const newPlaylist = (actor: Actor, name: string): Playlist => ({
  id: timeUuidOf<PlaylistId>(actor.interactionId, actor.step),
  owner: actor.userId,
  ownerName: tidy(actor.name),
  name,
  shares: {},
  editors: [],
});

/** A name that the member chose must be free; one that the bot suggests is made so. */
export type Naming = { chosen: string } | { suggested: string };

export function createPlaylist(
  deps: Deps,
  actor: Actor,
  kind: 'create' | 'copy' | 'import',
  naming: Naming,
  tracks: Track[] = [],
) {
  const { store, settings } = deps;
  return performChange(deps, actor, kind, async () => {
    const owned = await store.playlists.ownedBy(actor.userId);
    const name =
      'chosen' in naming
        ? checkedName(settings, naming.chosen, owned)
        : freeName(settings, naming.suggested, owned);
    refuseTooManyPlaylists(settings, owned.length, 1);
    const playlist = newPlaylist(actor, name);
    const added = newEntries(actor, tracks);
    return { playlist, steps: { row: { before: null, after: playlist }, added }, details: null };
  });
}

/** Where a track goes when no playlist is named: the one last used, else the newest, else a first one. */
export async function defaultPlaylist(
  { store, settings }: Deps,
  actor: Actor,
): Promise<{ playlist: Playlist; isNew: boolean; isLastUsed: boolean }> {
  const lastId = await store.users.lastPlaylist(actor.userId);
  const last = lastId && (await store.playlists.byId(lastId));
  if (last && allows(roleOf(last, actor), 'edit')) return { playlist: last, isNew: false, isLastUsed: true };

  return withMemberLock(store, actor.userId, async () => {
    await refuseIfErased(store, actor.userId);
    const newest = (await store.playlists.ownedBy(actor.userId)).at(-1);
    if (newest) return { playlist: newest, isNew: false, isLastUsed: false };
    const playlist = newPlaylist(actor, freeName(settings, FIRST_PLAYLIST_NAME, []));
    await store.traces.leave(actor.userId, { kind: 'playlist', reference: playlist.id });
    await store.playlists.save(null, playlist);
    return { playlist, isNew: true, isLastUsed: false };
  });
}
