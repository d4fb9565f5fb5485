import type { TrackId } from '../music/ids.ts';
import type { TrackDetails } from '../music/track.ts';
import { Refusal } from '../support/errors.ts';

export interface FileLimits {
  /** Unpacked. */
  maxBytes: number;
  maxRecordBytes: number;
  maxFieldLength: number;
  maxGenres: number;
}

export const FIELDS = ['artist', 'title', 'album', 'genre', 'length', 'link'] as const;
export type Field = (typeof FIELDS)[number];

/** Columns count from 0. Null: the file has none. Absent: detect it. */
export interface ColumnChoice extends Partial<Record<Field, number | null>> {
  /** The first row is a header, though in words that the reader does not know. */
  hasHeader?: boolean;
}

export interface ReadOptions {
  /** The file's name. Its content, not its name, decides how it is read. */
  name: string;
  limits: FileLimits;
  columns?: ColumnChoice;
}

export interface Layout {
  /** Such as "CSV with semicolons, UTF-16". */
  summary: string;
  /** "Column 1" and so on where the file has none. Empty for formats without columns. */
  headers: string[];
  /** Artist and title share a column that holds "Artist - Title". */
  columns: Partial<Record<Field, number>>;
  /** The first rows, tidied and clipped. */
  sample: string[][];
  /** Whatever was guessed, in sentences. */
  notes: string[];
}

export interface UsableRow {
  line: number;
  id: TrackId | null;
  track: TrackDetails;
  warning?: string;
}

export interface RejectedRow {
  line: number;
  reason: string;
  /** The row, clipped. */
  text: string;
}

/** Told apart by `'track' in row`. */
export type FileRow = UsableRow | RejectedRow;

/** What the reader of one format gives. */
export interface Reading {
  layout: Layout;
  /** Batches in file order, from the start on each call. May throw a Refusal part-way. */
  rows(): AsyncIterable<FileRow[]>;
}

export interface TrackFile extends Reading {
  /** From 0 to 1. */
  progress(): number;
}

/** The person has to choose columns. `layout.columns` holds those that are sure. */
export class ColumnsUnclear extends Refusal {
  override name = 'ColumnsUnclear';
  readonly layout: Layout;

  constructor(message: string, layout: Layout) {
    super(message);
    this.layout = layout;
  }
}
