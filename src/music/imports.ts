import type { ChangeId, GuildId, UserId } from './ids.ts';

export const IMPORT_FIELDS = ['artist', 'title', 'album', 'genre', 'length', 'link'] as const;
export type ImportField = (typeof IMPORT_FIELDS)[number];

/** Columns from 0. Null means none, and a field left out is detected. */
export type ChosenColumns = Partial<Record<ImportField, number | null>> & { hasHeader?: boolean };

export interface Upload {
  id: ChangeId;
  name: string;
  bytes: number;
}

export interface FileTask {
  kind: 'merge' | 'replace';
  upload: Upload;
  preview: boolean;
  columns: ChosenColumns;
}

export type ImportTask = FileTask | { kind: 'clear' } | { kind: 'undo'; target: ChangeId };

/** Where in Discord a request came from. */
export interface ImportOrigin {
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

export interface FileOutline {
  summary: string;
  headers: string[];
  columns: Partial<Record<ImportField, number>>;
  sample: string[][];
  notes: string[];
}

export interface FileFindings {
  counts: ImportCounts;
  /** Tracks that a replace drops. */
  removed: number;
  /** Tracks in the catalogue afterwards. */
  total: number;
  warnings: { count: number; first: string[] };
  outline: FileOutline;
  firstTracks: { artist: string; title: string; genres: string[]; seconds: number | null }[];
}

export interface ImportProgress {
  stage: 'reading' | 'comparing' | 'writing';
  fraction: number;
  /** Tracks of a new catalogue that are known to be stored; a retry resumes there. */
  written: number;
  /** The result once all is written. Stored first: a retry could no longer tell added from unchanged. */
  expected?: ImportResult;
  lastError?: string;
}

export type ImportResult =
  | { status: 'imported'; findings: FileFindings }
  | { status: 'previewed'; findings: FileFindings }
  | { status: 'unclear'; reason: string; outline: FileOutline }
  | { status: 'cleared'; removed: number }
  | { status: 'undone'; keptEdits: number }
  | { status: 'cancelled' }
  | { status: 'failed'; reason: string };

export interface Import {
  guildId: GuildId;
  id: ChangeId;
  task: ImportTask;
  origin: ImportOrigin | null;
  requestedBy: UserId | null;
  /** Lets the worker edit the reply; gone when Discord stops accepting it. */
  replyToken: string | null;
  cancelRequested: boolean;
  /** Starts since the last progress. */
  attempts: number;
  progress: ImportProgress | null;
  result: ImportResult | null;
}

export const fileTaskOf = ({ task }: Import): FileTask | null => ('upload' in task ? task : null);
