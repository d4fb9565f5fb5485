import type { GuildId, UploadId, UserId } from './ids.ts';
import { sameDetails, type Track } from './tracks/track.ts';

/** Who may upload in a server. */
export const UPLOADERS = ['nobody', 'curators', 'everyone'] as const;
export type Uploaders = (typeof UPLOADERS)[number];

/** How an upload came into the catalogue: as a new track, or as the audio of one that was there. */
export interface Placement {
  before: Track | null;
  after: Track;
}

/** A member's audio file. It stays stored whatever becomes of its track. */
export interface Upload {
  guildId: GuildId;
  id: UploadId;
  /** Null once that member has deleted their account. */
  uploadedBy: UserId | null;
  /** Of the file as it was attached. */
  digest: string;
  /** As stored, with the cover. */
  bytes: number;
  edit: Placement;
}

/** What the track becomes when the upload is taken out. Changes that were made to it since stay. */
export const withoutUpload = (now: Track, { before, after }: Placement): Track | null =>
  sameDetails(now, after) ? before : { ...now, audio: before?.audio ?? null };
