import { Refusal } from '../support/errors.ts';
import { WHAT_IS_READ } from './bytes/binary.ts';
import { openText } from './bytes/encoding.ts';
import { type ByteSource, firstBytes, gunzipped, plainSource } from './bytes/source.ts';
import { withCorrections } from './corrections.ts';
import { EXTENSIONS } from './formats/all.ts';
import { joinFiles } from './formats/several-files.ts';
import { joinSpotifyFiles, spotifyFilesAmong } from './formats/spotify-archive.ts';
import { openTextFormat } from './formats/text.ts';
import { excerpt } from './sampling.ts';
import { openTable } from './table/table.ts';
import {
  ColumnsUnclear,
  type FormatReader,
  type ReadOptions,
  type RejectedRow,
  type TrackFile,
} from './types.ts';

const HEAD_BYTES = 4096;
const MAX_ARCHIVE_DEPTH = 3;
const MAX_PARTS_TRIED = 30;
const TRACK_FILE_NAME = new RegExp(`\\.(${[...EXTENSIONS, 'xlsx', 'gz'].join('|')})$`, 'i');
const PACKED_FILE_NAME = /\.(xlsx|gz)$/i;
const SIDE_FILE_NAME = /\.(md|json|cue)$/i;
const SYSTEM_FILE_NAME = /(^|\/)(\.[^/]|__MACOSX\/)/;

const nestedArchives = () => new Refusal('The file holds an archive within an archive. Unpack it first.');

/**
 * Detects what a file is and how to read it. Throws `ColumnsUnclear` where the person has to choose columns,
 * and a `Refusal` where the file cannot be used. Nothing stays open, so there is nothing to close.
 */
export async function openTrackFile(source: string | Buffer, options: ReadOptions): Promise<TrackFile> {
  const file = await openBytes(await plainSource(source, options.limits), options, 0);
  let progress = 0;
  return {
    ...file,
    async *rows() {
      for await (const batch of file.rows()) {
        progress = file.progress();
        if (batch.length > 0) yield batch;
      }
      progress = 1;
    },
    progress: () => progress,
  };
}

async function openBytes(source: ByteSource, options: ReadOptions, depth: number): Promise<TrackFile> {
  if (depth > MAX_ARCHIVE_DEPTH) throw nestedArchives();
  const head = await firstBytes(source, HEAD_BYTES);
  const magic = head.toString('hex', 0, 4);
  if (magic.startsWith('1f8b')) return openBytes(gunzipped(source, options), options, depth + 1);
  if (magic === '504b0304' || magic === '504b0506') return openArchive(source, options, depth + 1);
  return withTracks(await openTextFormat(await openText(source, head), options), source.progress, options);
}

const openPlainText = async (part: ByteSource, options: ReadOptions): Promise<FormatReader> =>
  openTextFormat(await openText(part, await firstBytes(part, HEAD_BYTES)), options);

async function openArchive(source: ByteSource, options: ReadOptions, depth: number): Promise<TrackFile> {
  const { zipEntries } = await import('./bytes/zip.ts');
  // The rest of a Spotify export is never unpacked, so its size does not count.
  const entries = await zipEntries(source, options, (names) => spotifyFilesAmong(names) ?? names);
  const fromSpotify = spotifyFilesAmong([...entries.keys()]);
  if (fromSpotify) {
    const parts = fromSpotify.flatMap((name) => entries.get(name) ?? []);
    const joined = await joinSpotifyFiles(fromSpotify, parts, (part) => openPlainText(part, options));
    return withTracks(joined, joined.progress, options);
  }
  if (entries.has('xl/workbook.xml')) return openWorkbook(entries, options);
  if (['mimetype', '[Content_Types].xml', 'Index/Document.iwa'].some((name) => entries.has(name))) {
    throw new Refusal('This office document is not an .xlsx workbook. Save its table as .xlsx or CSV.');
  }
  return openLists(entries, options, depth);
}

async function openWorkbook(entries: Map<string, ByteSource>, options: ReadOptions): Promise<TrackFile> {
  const { sheetsOf } = await import('./formats/xlsx.ts');
  const sheets = await sheetsOf(entries, options.limits);
  const [first, ...others] = await usableOf(
    sheets.map((sheet) => async () => withTracks(await openTable(sheet, options), sheet.progress, options)),
  );
  if (others.length > 0)
    first.layout.notes.push('Other sheets hold tracks too. Save each as a file of its own to import it.');
  return first;
}

/** The one file of an archive that holds tracks, or all of them as one. */
async function openLists(
  entries: Map<string, ByteSource>,
  options: ReadOptions,
  depth: number,
): Promise<TrackFile> {
  const all = [...entries].filter(([name]) => !SYSTEM_FILE_NAME.test(name));
  const likely = all.length === 1 ? all : likelyAmong(all);
  if (depth > 1 && likely.length > 1) throw nestedArchives();
  const names: string[] = [];
  const [first, ...others] = await usableOf(
    likely.map(([name, entry]) => async () => {
      const file = await openBytes(entry, options, depth);
      file.layout.summary += `, from ${excerpt(name)}`;
      names.push(excerpt(name));
      return file;
    }),
  );
  if (others.length === 0 && likely.length <= MAX_PARTS_TRIED) {
    if (likely.length > 1)
      first.layout.notes.push(`Only ${names[0]} was read: no other file in the archive was usable.`);
    return first;
  }
  // Each of these could unpack to the whole limit.
  if (likely.some(([name]) => PACKED_FILE_NAME.test(name))) {
    throw new Refusal(
      `The archive holds several files of tracks (${names.join(', ')}), and workbooks or packed files are read only alone. Send them one at a time.`,
    );
  }
  return joinFiles(likely, first.layout, async (part) =>
    withCorrections(await openPlainText(part, options), options),
  );
}

/** A read-me, a rip's cue sheet or an export's metadata counts only where there is nothing else. */
function likelyAmong<T>(files: [string, T][]): [string, T][] {
  const known = files.filter(([name]) => TRACK_FILE_NAME.test(name));
  const main = known.filter(([name]) => !SIDE_FILE_NAME.test(name));
  return main.length > 0 ? main : known;
}

/** The first two sheets or files that hold tracks. If none does, the most helpful refusal. */
async function usableOf(parts: (() => Promise<TrackFile>)[]): Promise<[TrackFile, ...TrackFile[]]> {
  const files: TrackFile[] = [];
  const refusals: Refusal[] = [];
  for (const open of parts.slice(0, MAX_PARTS_TRIED)) {
    try {
      if (files.push(await open()) === 2) break;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusals.push(error);
    }
  }
  const [first, ...others] = files;
  if (first) return [first, ...others];
  // The widest table is the likeliest to be meant, but one of a single column says less than any other refusal.
  const width = (refusal: Refusal) =>
    refusal instanceof ColumnsUnclear ? refusal.layout.headers.length : 1.5;
  throw (
    refusals.sort((a, b) => width(b) - width(a))[0] ??
    new Refusal(`The archive holds no list of tracks. ${WHAT_IS_READ}`)
  );
}

/** Reads as far as the first usable row, so that a file without one is refused before anything is done. */
async function withTracks(
  read: FormatReader,
  progress: () => number,
  options: ReadOptions,
): Promise<TrackFile> {
  const reader = withCorrections(read, options);
  let first: RejectedRow | undefined;
  for await (const batch of reader.rows()) {
    for (const row of batch) {
      if ('track' in row) return { ...reader, progress };
      first ??= row;
    }
  }
  throw new Refusal(
    first
      ? `No row of the file is a usable track. Line ${first.line}, the first: ${first.reason}. Each track needs an artist and a title.`
      : `The file has no tracks${reader.layout.headers.length > 0 ? ', only a header' : ''}. Export it again with its rows.`,
  );
}
