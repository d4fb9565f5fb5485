import type { EntryId, PlaylistId } from '../../music/ids.ts';
import { positionAtEnd, positionBetween, type SortOrder, sortEntries } from '../../music/order.ts';
import type { Entry, Playlist } from '../../music/playlist.ts';
import type { Track } from '../../music/track.ts';
import { Refusal } from '../../support/errors.ts';
import { formatNumber, pluralize } from '../../support/words.ts';
import type { Actor, Deps } from '../context.ts';
import { requirePlaylist } from './access.ts';
import { defaultPlaylist, newEntry } from './create.ts';
import { performChange } from './perform.ts';
import { countCopies, countPresent, repeatedEntries } from './repeats.ts';

export const ENTRY_GONE = 'That entry is no longer in the playlist. /playlist show has what is there now.';

/** Positions count from 1. */
export function refuseOutOfRange({ name }: Pick<Playlist, 'name'>, position: number, entries: number): void {
  if (entries === 0) throw new Refusal(`“${name}” is empty. Put tracks in it with /playlist add.`);
  if (position < 1 || position > entries) {
    throw new Refusal(
      `“${name}” has no position ${position}. Choose one from 1 to ${formatNumber(entries)}.`,
    );
  }
}

export function refuseOverfull(
  { settings }: Deps,
  { name }: Playlist,
  entries: number,
  adding: number,
): void {
  const room = settings.MAX_PLAYLIST_ENTRIES - entries;
  if (adding <= room) return;
  const limit = pluralize(settings.MAX_PLAYLIST_ENTRIES, 'entry', 'entries');
  const state =
    room > 0
      ? `has room for only ${formatNumber(room)} more, since the limit is ${limit}`
      : `has ${limit}, which is the limit`;
  throw new Refusal(`“${name}” ${state}. Remove some, or start another with /playlist create.`);
}

export interface Addition {
  /** Whether the playlist was made for it. */
  isNew: boolean;
  /** How often its song was there already or, of several tracks, how many were. */
  copies: number;
  entries: number;
}

function append(
  deps: Deps,
  actor: Actor,
  kind: 'add' | 'add-all',
  playlistId: PlaylistId | null,
  tracks: Track[],
) {
  return performChange<Addition>(deps, actor, kind, async () => {
    const { playlist, isNew, isLastUsed } = playlistId
      ? {
          playlist: await requirePlaylist(deps.store, actor, playlistId, 'edit'),
          isNew: false,
          isLastUsed: false,
        }
      : await defaultPlaylist(deps, actor);
    const present = (await deps.store.entries.listed(playlist)).map(({ track }) => track);
    refuseOverfull(deps, playlist, present.length, tracks.length);
    const copies = await (kind === 'add'
      ? countCopies(present, tracks[0] as Track)
      : countPresent(present, tracks));
    return {
      playlist,
      isLastUsed,
      steps: { added: tracks.map((track, row) => newEntry(actor, track, row)) },
      details: { isNew, copies, entries: present.length + tracks.length },
    };
  });
}

export const addEntry = (deps: Deps, actor: Actor, playlistId: PlaylistId | null, track: Track) =>
  append(deps, actor, 'add', playlistId, [track]);

export const addEntries = (deps: Deps, actor: Actor, tracks: Track[]) =>
  append(deps, actor, 'add-all', null, tracks);

/** Puts another track in an entry's place. It is a new entry, since an entry's track is never rewritten. */
export function renameEntry(
  deps: Deps,
  actor: Actor,
  playlistId: PlaylistId,
  entryId: EntryId,
  track: Track,
) {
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
    refuseOutOfRange(playlist, 1, entries.length);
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
