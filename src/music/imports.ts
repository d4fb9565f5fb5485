import { formatNumber, progressBar } from '../support/words.ts';
import type { ChangeId, GuildId, UserId } from './ids.ts';
import type { ColumnChoice, Layout } from './layout.ts';

export interface Upload {
  id: ChangeId;
  name: string;
  bytes: number;
}

export interface FileTask {
  kind: 'merge' | 'replace';
  upload: Upload;
  preview: boolean;
  columns: ColumnChoice;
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

export interface FileFindings {
  counts: ImportCounts;
  /** Tracks that a replace drops. */
  removed: number;
  /** Tracks in the catalogue afterwards. */
  total: number;
  warnings: { count: number; first: string[] };
  outline: Layout;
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
  | { status: 'unclear'; reason: string; outline: Layout }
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

export const countsText = (counts: ImportCounts): string =>
  (['added', 'updated', 'unchanged', 'repeated', 'rejected'] as const)
    .map((name) => `${formatNumber(counts[name])} ${name}`)
    .join(', ');

/** Where each stage begins and ends on the bar. */
const STAGES = { reading: [0, 0.2], comparing: [0.2, 0.3], writing: [0.3, 1] } as const;

export function progressText(progress: ImportProgress | null): string {
  if (!progress) return `${progressBar(0)} waiting for its turn`;
  const [from, to] = STAGES[progress.stage];
  return `${progressBar(from + (to - from) * Math.min(1, progress.fraction))} ${progress.stage}`;
}
