export const COLUMN_ROLES = ['artist', 'title', 'album', 'genre', 'length', 'link'] as const;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

/** Details that are found by their headers alone: a person cannot choose their columns. */
export const DETAIL_LABELS = {
  albumArtist: 'album artist',
  compilation: 'compilation',
  year: 'year',
  disc: 'disc number',
  trackNumber: 'track number',
  cover: 'cover',
};
export type DetailRole = keyof typeof DETAIL_LABELS;
export const DETAIL_ROLES = Object.keys(DETAIL_LABELS) as DetailRole[];

/** Columns count from 0. Null: the file has none. Absent: detect it. */
export interface ColumnChoice extends Partial<Record<ColumnRole, number | null>> {
  /** Whether the first row is a header. Absent: detect it. */
  hasHeader?: boolean;
  /** What is read as the artist becomes the title, and the other way round, in any format. */
  swap?: boolean;
}

export const withSwap = (choice: ColumnChoice): ColumnChoice => ({ ...choice, swap: !choice.swap });

/** How a file was understood. */
export interface FileLayout {
  /** Such as "CSV with semicolons, UTF-16". */
  summary: string;
  /** "Column 1" and so on where the file has none. Empty for formats without columns. */
  headers: string[];
  /** Artist and title share a column that holds "Artist - Title". */
  columns: Partial<Record<ColumnRole, number>>;
  detailColumns?: Partial<Record<DetailRole, number>>;
  /** The first rows, tidied and clipped. */
  sample: string[][];
  /** Whatever was guessed, in sentences. */
  notes: string[];
}

export const layoutWithoutColumns = (summary: string, sample: string[][], notes: string[]): FileLayout => ({
  summary,
  headers: [],
  columns: {},
  sample,
  notes,
});

const MAX_COLUMNS_KEPT = 200;

/** As much of a layout as is worth storing for the column chooser. */
export const trimLayout = ({ summary, headers, columns, sample, notes }: FileLayout): FileLayout => ({
  summary,
  columns,
  notes,
  headers: headers.slice(0, MAX_COLUMNS_KEPT),
  sample: sample.slice(0, 3).map((cells) => cells.slice(0, MAX_COLUMNS_KEPT)),
});
