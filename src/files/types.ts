import type { TrackId } from '../music/ids.ts';
import type { TrackDetails } from '../music/tracks/track-fields.ts';
import { Refusal } from '../support/errors.ts';
import type { ColumnChoice, FileLayout } from './layout.ts';

export interface FileLimits {
  /** Unpacked. */
  maxBytes: number;
  maxRecordBytes: number;
  maxFieldLength: number;
  maxGenres: number;
}

export interface ReadOptions {
  limits: FileLimits;
  columns?: ColumnChoice;
  /** A row with a link and no names becomes a track, as in a playlist. */
  takesBareLinks?: boolean;
  /** Hears how many bytes an archive unpacks to, as that becomes known. May throw to stop the reading. */
  onUnpack?(bytes: number): void;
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
  /** Where the row has a link, and lacks only names. */
  link?: string;
}

/** Told apart by `'track' in row`. */
export type FileRow = UsableRow | RejectedRow;

/** One of a file's playlists. Two may share a name, and a name may be known only after the last row. */
export interface FilePlaylist {
  readonly name: string;
}

export interface PlaylistRow {
  playlist: FilePlaylist;
  row: FileRow;
}

/** What the reader of one format gives. */
export interface FormatReader {
  layout: FileLayout;
  /** Batches in file order, from the start on each call. May throw a Refusal part-way. */
  rows(): AsyncIterable<FileRow[]>;
  /** Where the format has playlists: the rows of each, in its own order. */
  playlistRows?(): AsyncIterable<PlaylistRow[]>;
  /** The name of the file's only playlist says more than the file's own. */
  prefersPlaylistName?: boolean;
}

export interface TrackFile extends FormatReader {
  /** From 0 to 1. */
  progress(): number;
}

/** The person has to choose columns. `layout.columns` holds those that are sure. */
export class ColumnsUnclear extends Refusal {
  override name = 'ColumnsUnclear';
  readonly layout: FileLayout;

  constructor(message: string, layout: FileLayout) {
    super(message);
    this.layout = layout;
  }
}
