import { type EntryId, type PlaylistId, timeUuidOf } from '../../music/ids.ts';
import { tidy } from '../../music/names.ts';
import { positionAtEnd } from '../../music/playlists/order.ts';
import type { Entry, Playlist } from '../../music/playlists/playlist.ts';
import type { Track } from '../../music/tracks/track.ts';
import type { Actor, Deps } from '../context.ts';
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

/** For a member who adds a track and has no playlist. It is stored with that addition. */
export const firstPlaylist = ({ settings }: Deps, actor: Actor): Playlist =>
  newPlaylist(actor, freeName(settings, FIRST_PLAYLIST_NAME, []));
