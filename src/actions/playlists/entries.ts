import type { EntryId, PlaylistId } from '../../music/ids.ts';
import { positionAtEnd, positionBetween, type SortOrder, sortEntries } from '../../music/playlists/order.ts';
import { allows, type Entry, type Playlist, roleOf } from '../../music/playlists/playlist.ts';
import type { Track } from '../../music/tracks/track.ts';
import { Refusal } from '../../support/errors.ts';
import { formatNumber } from '../../support/words.ts';
import type { Actor, Deps } from '../context.ts';
import { requirePlaylist } from './access.ts';
import { firstPlaylist, newEntries, newEntry } from './create.ts';
import { refuseIfNoPlaylistHolds, refuseTooManyEntries } from './limits.ts';
import { performChange } from './perform.ts';
import { countCopies, countPresent, repeatedEntries } from './repeats.ts';

export const ENTRY_GONE = 'That entry is no longer in the playlist. /playlist show has what is there now.';

export function refuseIfEmpty({ name }: Playlist, entries: number): void {
  if (entries === 0) throw new Refusal(`“${name}” is empty. Put tracks in it with /playlist add.`);
}

/** Positions count from 1. */
export function refuseOutOfRange({ name }: Playlist, position: number, entries: number): void {
  if (position < 1 || position > entries) {
    throw new Refusal(
      `“${name}” has no position ${position}. Choose one from 1 to ${formatNumber(entries)}.`,
    );
  }
}

export interface Addition {
  /** Whether the playlist was made for it. */
  isNew: boolean;
  /** How many the playlist has now. */
  entries: number;
}

async function lastUsedPlaylist({ store }: Deps, actor: Actor): Promise<Playlist | null> {
  const id = await store.users.lastPlaylist(actor.userId);
  const playlist = id && (await store.playlists.byId(id));
  return playlist && allows(roleOf(playlist, actor), 'edit') ? playlist : null;
}

/** Without a playlist's id, the tracks go to the one last used, else the newest, else a first one. */
async function performAddition<Found>(
  deps: Deps,
  actor: Actor,
  { kind, playlistId, tracks }: { kind: 'add' | 'add-all'; playlistId: PlaylistId | null; tracks: Track[] },
  compare: (present: Track[]) => Promise<Found>,
) {
  const { store, settings } = deps;
  const lastUsed = playlistId ? null : await lastUsedPlaylist(deps, actor);
  const resolve = async () => {
    refuseIfNoPlaylistHolds(settings, tracks.length);
    const existing = playlistId
      ? await requirePlaylist(store, actor, playlistId, 'edit')
      : (lastUsed ?? (await store.playlists.ownedBy(actor.userId)).at(-1));
    const playlist = existing ?? firstPlaylist(deps, actor);
    const present = (await store.entries.listed(playlist)).map(({ track }) => track);
    refuseTooManyEntries(settings, playlist, present.length, tracks.length);
    const addition: Addition = { isNew: !existing, entries: present.length + tracks.length };
    return {
      playlist,
      isLastUsed: lastUsed !== null,
      steps: {
        added: newEntries(actor, tracks),
        ...(!existing && { row: { before: null, after: playlist } }),
      },
      details: { ...addition, ...(await compare(present)) },
    };
  };
  // Several adds at once must not each make a first playlist.
  return performChange(deps, actor, kind, resolve, !playlistId && !lastUsed);
}

export const addEntry = (deps: Deps, actor: Actor, playlistId: PlaylistId | null, track: Track) =>
  performAddition(deps, actor, { kind: 'add', playlistId, tracks: [track] }, async (present) => ({
    earlierCopies: await countCopies(present, track),
  }));

export const addEntries = (deps: Deps, actor: Actor, tracks: Track[]) =>
  performAddition(deps, actor, { kind: 'add-all', playlistId: null, tracks }, async (present) => ({
    alreadyThere: await countPresent(present, tracks),
  }));

/** Puts another track in an entry's place. It is a new entry, since an entry's track is never rewritten. */
export function nameEntry(deps: Deps, actor: Actor, playlistId: PlaylistId, entryId: EntryId, track: Track) {
  return performChange(deps, actor, 'name', async () => {
    const playlist = await requirePlaylist(deps.store, actor, playlistId, 'edit');
    const entry = await requireEntry(deps, playlist, entryId);
    const named = { ...newEntry(actor, track), position: entry.position };
    return { playlist, steps: { removed: [entry], added: [named] }, details: null };
  });
}

export async function requireEntry({ store }: Deps, playlist: Playlist, id: EntryId): Promise<Entry> {
  const [entry] = await store.entries.byIds(playlist, [id]);
  if (!entry) throw new Refusal(ENTRY_GONE);
  return entry;
}

export function removeEntry(deps: Deps, actor: Actor, playlistId: PlaylistId, entryId: EntryId) {
  return performChange(deps, actor, 'remove', async () => {
    const playlist = await requirePlaylist(deps.store, actor, playlistId, 'edit');
    const entry = await requireEntry(deps, playlist, entryId);
    return { playlist, steps: { removed: [entry] }, details: entry };
  });
}

export function moveEntry(deps: Deps, actor: Actor, playlistId: PlaylistId, entryId: EntryId, to: number) {
  return performChange(deps, actor, 'move', async () => {
    const playlist = await requirePlaylist(deps.store, actor, playlistId, 'edit');
    const [entry, order] = await Promise.all([
      requireEntry(deps, playlist, entryId),
      deps.store.entries.listed(playlist),
    ]);
    refuseOutOfRange(playlist, to, order.length);
    if (order[to - 1]?.id === entryId)
      throw new Refusal(`“${entry.track.title}” is already at position ${to}.`);
    const others = order.filter(({ id }) => id !== entryId);
    const position = positionBetween(others[to - 2], others[to - 1], actor.interactionId);
    return {
      playlist,
      steps: { moved: [{ id: entryId, from: entry.position, to: position }] },
      details: entry,
    };
  });
}

export function sortPlaylist(deps: Deps, actor: Actor, playlistId: PlaylistId, order: SortOrder) {
  return performChange(deps, actor, 'sort', async () => {
    const playlist = await requirePlaylist(deps.store, actor, playlistId, 'edit');
    const entries = await deps.store.entries.all(playlist);
    refuseIfEmpty(playlist, entries.length);
    const moved = sortEntries(entries, order).map(({ id, position }, row) => ({
      id,
      from: position,
      to: positionAtEnd(actor.interactionId, row),
    }));
    return { playlist, steps: { moved }, details: null };
  });
}

/** Keeps the first of the entries that are the same song. */
export function dedupePlaylist(deps: Deps, actor: Actor, playlistId: PlaylistId) {
  return performChange(deps, actor, 'dedupe', async () => {
    const playlist = await requirePlaylist(deps.store, actor, playlistId, 'edit');
    const removed = await repeatedEntries(await deps.store.entries.all(playlist));
    if (removed.length === 0)
      throw new Refusal(`“${playlist.name}” has no duplicates, so nothing was removed.`);
    return { playlist, steps: { removed }, details: null };
  });
}
