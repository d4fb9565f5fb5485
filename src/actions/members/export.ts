import type { Store } from '../../data/store.ts';
import { timeOf, type UserId } from '../../music/ids.ts';
import type { Entry } from '../../music/playlists/playlist.ts';
import { entriesOf, type Queue, type QueueEntry } from '../../music/queue.ts';
import type { Track } from '../../music/tracks/track.ts';
import { undoableChanges } from '../playlists/history.ts';

/** Where the host keeps a file says nothing about the member. */
const withoutAudio = ({ audio: _, ...track }: Track) => track;

const exported = ({ id, track, addedBy }: Entry) => ({
  ...withoutAudio(track),
  addedBy,
  addedAt: timeOf(id),
});

const recorded = (entries: Entry[]) =>
  entries.map((entry) => ({ ...entry, track: withoutAudio(entry.track) }));

/** Everything that is held on a member, for `jsonChunks`. One playlist or record is in memory at a time. */
export async function exportMember(store: Store, userId: UserId) {
  const traces = await store.traces.of(userId);

  async function* playlists() {
    for (const playlist of await store.playlists.ownedBy(userId))
      yield { ...playlist, entries: (await store.entries.all(playlist)).map(exported) };
  }

  async function* addedToOthersPlaylists() {
    for (const { kind, reference: id } of traces) {
      const playlist = kind === 'playlist' && (await store.playlists.byId(id));
      if (!playlist || playlist.owner === userId) continue;
      const entries = (await store.entries.all(playlist)).filter((entry) => entry.addedBy === userId);
      if (entries.length > 0) yield { playlistId: id, entries: entries.map(exported) };
    }
  }

  async function* imports() {
    for (const trace of traces) {
      const history = trace.kind === 'guild' ? await store.jobs.history(trace.reference) : [];
      for (const { guildId, id, task, origin, result, requestedBy } of history)
        if (requestedBy === userId) yield { guildId, at: timeOf(id), task, origin, result };
    }
  }

  async function* queues() {
    for (const trace of traces) {
      if (trace.kind !== 'queue') continue;
      const guildId = trace.reference;
      const requester = (await store.queues.requesters(guildId)).get(userId);
      if (!requester) continue;
      const theirs = (entries: QueueEntry[]) =>
        entries.filter((entry) => entry.requester === requester).map(({ track }) => withoutAudio(track));
      const partOf = (queue: Queue) => ({
        guildId,
        queued: theirs(entriesOf(queue)),
        played: theirs(queue.played),
      });
      const playing = await store.queues.queue(guildId);
      if (playing) yield partOf(playing);
      for await (const { queue } of store.queues.allKept(guildId)) yield partOf(queue);
    }
  }

  async function* undoRecords() {
    for (const { id } of await undoableChanges(store, userId)) {
      const record = await store.playlistChanges.byId(id);
      if (!record) continue;
      const deleted = record.kind === 'delete' && record.row?.before;
      // A deleted playlist's entries wait for the undo where they were, rather than in its record.
      const removed = [...record.removed, ...(deleted ? await store.entries.all(deleted) : [])];
      yield { ...record, added: recorded(record.added), removed: recorded(removed) };
    }
  }

  const user = await store.users.find(userId);
  return {
    format: 'playlist-bot account',
    version: 1,
    userId,
    registeredAt: user?.registeredAt ?? null,
    lastPlaylistId: await store.users.lastPlaylist(userId),
    playlists: playlists(),
    invitedTo: await store.playlists.sharedWith(userId),
    addedToOthersPlaylists: addedToOthersPlaylists(),
    stars: await store.stars.ofMember(userId),
    imports: imports(),
    undoRecords: undoRecords(),
    queues: queues(),
  };
}
