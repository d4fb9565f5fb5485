import type { ColumnChoice, FileLayout } from '../../files/layout.ts';
import type { AudioFault } from '../../library/uploads/convert.ts';
import type { ChangeId, GuildId, TrackId, UploadId, UserId } from '../../music/ids.ts';
import type { TrackDetails } from '../../music/tracks/track-fields.ts';

/** A file that waits for its job. */
export interface JobFile {
  id: ChangeId;
  name: string;
  bytes: number;
}

export interface ImportTask {
  kind: 'merge' | 'replace';
  upload: JobFile;
  preview: boolean;
  columns: ColumnChoice;
  /** An earlier import of the same file, which is undone first. */
  corrects?: ChangeId;
}

/** An import whose rows come from the library. */
export interface ScanTask {
  kind: 'scan';
  mode: ImportTask['kind'];
  preview: boolean;
}

/** Audio files of a member's. */
export interface UploadTask {
  kind: 'upload';
  /** One that is over the limit was not fetched. */
  files: JobFile[];
  /** What the member says of them, which wins over their tags. */
  names: Partial<Pick<TrackDetails, 'artist' | 'title' | 'album'>>;
  /** The track that they are said to be, whatever their length. */
  trackId: TrackId | null;
  mayReplace: boolean;
}

export interface ClearTask {
  kind: 'clear';
}

export interface UndoTask {
  kind: 'undo';
  target: ChangeId;
}

/** Nobody asks for this one: the worker finds a catalogue that has an older layout. */
export interface RebuildTask {
  kind: 'rebuild';
}

/** What a job is to do. Each kind has a handler in `src/jobs`. */
export type JobTask = ImportTask | ScanTask | UploadTask | ClearTask | UndoTask | RebuildTask;

/** Where in Discord a request came from. */
export interface JobOrigin {
  applicationId: string;
  channelId: string | null;
  mayPost: boolean;
  attachmentLimit: number;
}

/** Each row of a file is counted under exactly one of the five names after `rows`. */
export interface ImportCounts {
  rows: number;
  added: number;
  updated: number;
  unchanged: number;
  repeated: number;
  rejected: number;
}

export interface ImportReport {
  counts: ImportCounts;
  /** Tracks that a replace drops. */
  removed: number;
  /** Tracks that a scan keeps, although their audio has gone. Absent if there are none. */
  lostAudio?: number;
  /** Tracks in the catalogue afterwards. */
  total: number;
  warnings: { count: number; first: string[] };
  /** The file's layout, under the name that stored results and account exports have for it. */
  outline: FileLayout;
  firstTracks: { artist: string; title: string; genres: string[]; seconds: number | null }[];
}

export type UploadFault = AudioFault | 'tooLarge' | 'badNames' | 'serverFull' | 'hostFull';

export interface UploadedTrack {
  /** The last two change nothing: the catalogue has this very file, or other audio for the song. */
  outcome: 'added' | 'attached' | 'replaced' | 'repeated' | 'hasAudio';
  uploadId: UploadId | null;
  track: { id: TrackId } & Pick<TrackDetails, 'artist' | 'title' | 'seconds'>;
}

/** `limit` is the one that a fault speaks of, in megabytes, minutes or characters. */
export type UploadOutcome = UploadedTrack | { fault: UploadFault; fileName: string; limit: number };

export interface JobProgress {
  stage: 'reading' | 'comparing' | 'writing';
  fraction: number;
  /** Tracks of a new catalogue that are known to be stored; a retry resumes there. */
  written: number;
  /** The result once all is written. Stored first: a retry could no longer tell added from unchanged. */
  expected?: JobResult;
  lastError?: string;
}

export type JobResult =
  | { status: 'imported'; findings: ImportReport }
  | { status: 'previewed'; findings: ImportReport }
  | { status: 'unclear'; reason: string; outline: FileLayout }
  | { status: 'uploaded'; files: UploadOutcome[] }
  | { status: 'cleared'; removed: number }
  | { status: 'undone'; keptEdits: number }
  | { status: 'rebuilt' }
  | { status: 'cancelled' }
  | { status: 'failed'; reason: string };

/** Work on one server's catalogue that the worker does. It is stored in the table `imports`. */
export interface Job {
  guildId: GuildId;
  id: ChangeId;
  task: JobTask;
  origin: JobOrigin | null;
  requestedBy: UserId | null;
  /** Lets the worker edit the reply; gone when Discord stops accepting it. */
  replyToken: string | null;
  cancelRequested: boolean;
  /** Starts since the last progress. */
  attempts: number;
  progress: JobProgress | null;
  result: JobResult | null;
}

export const importTaskOf = ({ task }: Job): ImportTask | null => ('upload' in task ? task : null);

export const filesOf = ({ task }: Job): JobFile[] =>
  task.kind === 'upload' ? task.files : 'upload' in task ? [task.upload] : [];

export const uploadedTracksOf = ({ result }: Job): UploadedTrack[] =>
  result?.status === 'uploaded' ? result.files.filter((file) => 'track' in file) : [];
