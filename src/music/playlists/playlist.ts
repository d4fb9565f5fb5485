import type { EntryId, GuildId, PlaylistId, UserId } from '../ids.ts';
import type { Track } from '../tracks/track.ts';

export type Access = 'view' | 'edit';
export type PlaylistRole = Access | 'own';

export const SHARING_LEVELS = ['private', 'view', 'edit'] as const;

export const ACCESS_WORDS = {
  view: 'open to this server for viewing',
  edit: 'open to this server for editing',
};

/** What lists and suggestions need to know of a playlist. */
export interface PlaylistSummary {
  id: PlaylistId;
  owner: UserId;
  ownerName: string;
  name: string;
}

export type PlaylistKey = Pick<PlaylistSummary, 'id' | 'owner'>;

export interface Playlist extends PlaylistSummary {
  shares: Record<GuildId, Access>;
  editors: UserId[];
}

export interface AccessiblePlaylist extends PlaylistSummary {
  role: PlaylistRole;
}

/** Where an entry stands. */
export interface Positioned {
  id: EntryId;
  position: string;
}

export interface Entry extends Positioned {
  /** A copy: the catalogue may change without touching it. */
  track: Track;
  /** Null once that member has deleted their account. */
  addedBy: UserId | null;
}

export interface PlaylistSize {
  entries: number;
  seconds: number;
  /** Entries whose length is known. */
  timed: number;
}

export function sizeOf(entries: readonly { seconds: number | null }[]): PlaylistSize {
  const lengths = entries.flatMap(({ seconds }) => seconds ?? []);
  const seconds = lengths.reduce((sum, length) => sum + length, 0);
  return { entries: entries.length, timed: lengths.length, seconds };
}

export interface Viewer {
  userId: UserId;
  guildId: GuildId | null;
}

/** Sharing holds only inside the server that it names; an invitation holds everywhere. */
export function roleOf(playlist: Playlist, { userId, guildId }: Viewer): PlaylistRole | null {
  if (playlist.owner === userId) return 'own';
  if (playlist.editors.includes(userId)) return 'edit';
  return (guildId && playlist.shares[guildId]) || null;
}

const RANK: Record<PlaylistRole, number> = { view: 1, edit: 2, own: 3 };

export const allows = (role: PlaylistRole | null, needed: PlaylistRole): boolean =>
  role !== null && RANK[role] >= RANK[needed];
