import type { Store } from '../../data/store.ts';
import { timeOf, type UserId } from '../../music/ids.ts';
import type { Entry } from '../../music/playlist.ts';

const exported = ({ id, track, addedBy }: Entry) => ({ ...track, addedBy, addedAt: timeOf(id) });

/** Everything that is held on a member, ready for `JSON.stringify`. */
export async function exportMember(store: Store, userId: UserId) {
  const playlists = [];
  for (const playlist of await store.playlists.ownedBy(userId)) {
    playlists.push({ ...playlist, entries: (await store.entries.all(playlist)).map(exported) });
  }
  const addedToOthersPlaylists = [];
  const imports = [];
  for (const trace of await store.traces.of(userId)) {
    if (trace.kind === 'guild') {
      const theirs = (await store.imports.history(trace.reference)).filter(
        (past) => past.requestedBy === userId,
      );
      imports.push(
        ...theirs.map(({ guildId, id, task, origin, result }) => ({
          guildId,
          at: timeOf(id),
          task,
          origin,
          result,
        })),
      );
    }
    const playlist = trace.kind === 'playlist' ? await store.playlists.byId(trace.reference) : null;
    if (playlist && playlist.owner !== userId) {
      const entries = (await store.entries.all(playlist)).filter((entry) => entry.addedBy === userId);
      if (entries.length > 0)
        addedToOthersPlaylists.push({ playlistId: playlist.id, entries: entries.map(exported) });
    }
  }
  const undoRecords = [];
  for (const { id } of await store.playlistChanges.headings(userId))
    undoRecords.push(await store.playlistChanges.byId(id));

  return {
    format: 'playlist-bot account',
    version: 1,
    userId,
    registeredAt: (await store.users.find(userId))?.registeredAt ?? null,
    lastPlaylistId: await store.users.lastPlaylist(userId),
    playlists,
    invitedTo: await store.playlists.sharedWith(userId),
    addedToOthersPlaylists,
    stars: await store.stars.ofMember(userId),
    imports,
    undoRecords: undoRecords.filter((record) => record !== null),
  };
}
