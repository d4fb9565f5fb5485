export const FIELDS = ['artist', 'title', 'album', 'genre', 'length', 'link'] as const;
export type Field = (typeof FIELDS)[number];

/** Columns count from 0. Null: the file has none. Absent: detect it. */
export interface ColumnChoice extends Partial<Record<Field, number | null>> {
  /** Whether the first row is a header. Absent: detect it. */
  hasHeader?: boolean;
}

/** How a file was understood. */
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
