import type { ChangeId, GuildId, PlaylistId, UserId } from '../music/ids.ts';
import type { Track } from '../music/tracks/track.ts';

interface References {
  guild: GuildId;
  queue: GuildId;
  playlist: PlaylistId;
  change: ChangeId;
}

/** A place outside a member's own partitions where their id is written. */
export type Trace = {
  [Kind in keyof References]: { kind: Kind; reference: References[Kind] };
}[keyof References];

export interface Member {
  userId: UserId;
  traces: Trace[];
}

export interface Erasure extends Member {
  /** Deletes at this write time spare an account that was made since. */
  at: number;
  /** Throws if the erasure has lost its lease. A delete without `at` needs it, after its read. */
  confirm(): Promise<void>;
  /** Runs the work while no other process changes that member's playlists. */
  withLockOf<T>(userId: UserId, work: () => Promise<T>): Promise<T>;
}

/** How a kind of stored data ends. Null says that there is nothing to do. Each must be safe to run again. */
export interface Ends {
  eraseMember: ((erasure: Erasure) => Promise<void>) | null;
  /** Gives fields of the account export. A long list should be an async generator. */
  exportMember: ((member: Member) => Promise<object> | object) | null;
  forgetGuild: ((guildId: GuildId) => Promise<void>) | null;
}

/** For data that names no member. */
export const NO_MEMBERS = { eraseMember: null, exportMember: null };

/** For a repository whose rows expire, or are ended by another. */
export const NOTHING_TO_END: Ends = { ...NO_MEMBERS, forgetGuild: null };

export const referencesOf = <Kind extends Trace['kind']>({ traces }: Member, kind: Kind) =>
  traces.filter((trace) => trace.kind === kind).map((trace) => trace.reference as References[Kind]);

/** For an account export. Where the host keeps a file says nothing about the member. */
export const withoutAudio = ({ audio: _, ...track }: Track) => track;
