import { isDeepStrictEqual } from 'node:util';
import type { GuildId } from '../ids.ts';
import type { PlaylistChange, PlaylistSteps } from './change.ts';
import type { Entry, Playlist, Positioned } from './playlist.ts';

/** What undoes a change, given what the playlist has become; or why nothing can. */
export type Reversal =
  | { steps: PlaylistSteps }
  | { obstacle: 'deleted' | 'has-entries' | 'has-editors' | 'reordered' | 'superseded' };

/** Reverses only what still stands as the change left it, so nobody's later work is lost. */
export function reversalOf(change: PlaylistChange, playlist: Playlist | null, entries: Entry[]): Reversal {
  const { before = null, after = null } = change.row ?? {};
  if (before && !after) {
    // Only a record of the first release holds the entries. Otherwise they are still in place.
    return playlist
      ? { obstacle: 'superseded' }
      : { steps: { row: { before: null, after: before }, added: change.removed } };
  }
  if (!playlist) return { obstacle: 'deleted' };
  if (before && after) return reverseRow(before, after, playlist);

  const present = new Map(entries.map((entry) => [entry.id, entry]));
  const removed = change.added.flatMap(({ id }) => present.get(id) ?? []);
  // An editor's add may be on its way, and deleting the playlist here could not be undone.
  const hasEditors = playlist.editors.length > 0 || Object.values(playlist.shares).includes('edit');
  const madePlaylist = after !== null;
  if (madePlaylist && removed.length === entries.length && !hasEditors)
    return { steps: { row: { before: playlist, after: null } } };
  if (madePlaylist && removed.length === 0)
    return { obstacle: entries.length > 0 ? 'has-entries' : 'has-editors' };
  if (wasReordered(change, entries)) return { obstacle: 'reordered' };

  // A fill that was tried again has undone the one before it, and a named entry that has gone stays gone.
  const isRestored = !change.undoes && !(change.kind === 'name' && removed.length === 0);
  const added = isRestored ? change.removed.filter(({ id }) => !present.has(id)) : [];
  const moved = change.moved
    .filter(({ id }) => present.has(id))
    .map(({ id, from, to }) => ({ id, from: to, to: from }));
  return added.length + removed.length + moved.length > 0
    ? { steps: { added, removed, moved } }
    : { obstacle: 'superseded' };
}

function wasReordered({ kind, moved }: PlaylistChange, entries: Positioned[]): boolean {
  const left = new Map(moved.map(({ id, to }) => [id, to]));
  // An entry placed among sorted ones would lose its place if they went back.
  const endOfSort = kind === 'sort' ? (moved.at(-1)?.to ?? '') : '';
  return entries.some(({ id, position }) =>
    left.has(id) ? left.get(id) !== position : position < endOfSort,
  );
}

function reverseRow(before: Playlist, after: Playlist, now: Playlist): Reversal {
  const shares = { ...now.shares };
  for (const guildId of Object.keys({ ...before.shares, ...after.shares }) as GuildId[]) {
    if (now.shares[guildId] !== after.shares[guildId]) continue;
    const access = before.shares[guildId];
    if (access) shares[guildId] = access;
    else delete shares[guildId];
  }
  const invited = after.editors.filter((id) => !before.editors.includes(id));
  const uninvited = before.editors.filter((id) => !after.editors.includes(id) && !now.editors.includes(id));
  const editors = [...now.editors.filter((id) => !invited.includes(id)), ...uninvited];
  const restored = { ...now, name: now.name === after.name ? before.name : now.name, shares, editors };
  return isDeepStrictEqual(restored, now)
    ? { obstacle: 'superseded' }
    : { steps: { row: { before: now, after: restored } } };
}
