import type { TextSource } from '../bytes/encoding.ts';
import type { Line } from '../bytes/lines.ts';
import { type FileLayout, layoutWithoutColumns } from '../layout.ts';
import { shownRows } from '../sampling.ts';
import type { FileRow, FormatReader, ReadOptions } from '../types.ts';

export interface TextFile {
  source: TextSource;
  options: ReadOptions;
  /** The first few thousand characters. */
  start: string;
  /** The first lines that are not blank. Empty for XML and JSON. */
  sample: Line[];
  lines(): AsyncIterable<Line[]>;
}

export interface Format {
  /** By which its files are found in an archive. */
  extensions: string[];
  /** Null where the content is not of this format. */
  open(file: TextFile): Promise<FormatReader> | FormatReader | null;
}

const XML =
  /^\s*<(\?(xml|wpl|zpl)|!doctype|!--|(html|svg|asx|smil|playlist|plist|DJ_PLAYLISTS|NML|VirtualDJ_Database)[\s>])/i;
const JSON_TEXT =
  /^\s*(?:(?:\[\s*)*\{\s*(?:"[^"\n]*"\s*:|\}\s*(?:[,\]]|$))|\[\s*\]\s*$|\[\s*(?:\[\s*)*"[^"\n]*"\s*[,\]]|(?:\[\s*){5})/;

export const isJson = (start: string): boolean => JSON_TEXT.test(start);
export const isDocument = (start: string): boolean => XML.test(start) || isJson(start);

/** The name of the root element, or null where the text is not XML. */
export const rootOf = (start: string): string | null =>
  XML.test(start) ? (/<([a-z][\w.-]*)/i.exec(start.replace(/<!--.*?-->/gs, ''))?.[1] ?? '') : null;

/** For a format without columns, whose sample is the names in its first rows. */
export function plainLayout(summary: string, first: FileRow[], notes: string[] = []): FileLayout {
  const cells = first.map((row) => ('track' in row ? [row.track.artist, row.track.title] : [row.text]));
  return layoutWithoutColumns(summary, shownRows(cells), notes);
}
