import type { Store } from '../../data/store.ts';
import type { PlaylistId } from '../../music/ids.ts';
import { compareText, fold } from '../../music/names.ts';
import {
  type AccessiblePlaylist,
  allows,
  type Playlist,
  type PlaylistRole,
  roleOf,
  type Viewer,
} from '../../music/playlists/playlist.ts';
import { Refusal } from '../../support/errors.ts';

/** The same words for deleted and private, so that a refusal gives nothing away. */
export const NOT_ACCESSIBLE =
  'That playlist was deleted, or is not shared with you here. /playlist list shows those you can open.';

/** Reads the playlist afresh and refuses unless the viewer may do that much with it. */
export async function requirePlaylist(
  store: Store,
  viewer: Viewer,
  id: PlaylistId,
  needed: PlaylistRole,
): Promise<Playlist & { role: PlaylistRole }> {
  const playlist = await store.playlists.byId(id);
  const role = playlist && roleOf(playlist, viewer);
  if (!playlist || !role) throw new Refusal(NOT_ACCESSIBLE);
  if (allows(role, needed)) return { ...playlist, role };
  throw new Refusal(
    needed === 'own'
      ? `Only the owner of “${playlist.name}” can do that. /playlist copy makes one of your own.`
      : `You may view “${playlist.name}” but not change it. Ask its owner to invite you, or use /playlist copy.`,
  );
}

const collator = new Intl.Collator('en', { numeric: true });
const byName = (a: AccessiblePlaylist, b: AccessiblePlaylist) =>
  collator.compare(fold(a.name), fold(b.name)) || compareText(a.id, b.id);

/** The viewer's own playlists by name, then those shared with them. */
export async function accessiblePlaylists(
  store: Store,
  { userId, guildId }: Viewer,
): Promise<AccessiblePlaylist[]> {
  const [own, invited, inServer] = await Promise.all([
    store.playlists.ownedBy(userId),
    store.playlists.sharedWith(userId),
    guildId ? store.playlists.sharedWith(guildId) : [],
  ]);
  const shared = new Map(
    [...inServer, ...invited]
      .filter(({ owner }) => owner !== userId)
      .map((playlist) => [playlist.id, playlist]),
  );
  return [
    ...own.map((playlist) => ({ ...playlist, role: 'own' as const })).sort(byName),
    ...[...shared.values()].sort(byName),
  ];
}
