import pMap from 'p-map';
import { refuseTooManyTracks } from '../../actions/catalog/limits.ts';
import { clean, rejected } from '../../files/cells/row.ts';
import { type FileLayout, layoutWithoutColumns } from '../../files/layout.ts';
import { catalogFileLimits } from '../../files/limits.ts';
import type { RejectedRow } from '../../files/types.ts';
import type { Library } from '../../library/library.ts';
import type { Collection, LibraryItem, Reading } from '../../library/source.ts';
import { clip } from '../../support/clip.ts';
import { Refusal } from '../../support/errors.ts';
import { capitalized, formatNumber, pluralize } from '../../support/words.ts';
import type { JobContext } from '../handler.ts';
import { FileTracks } from '../import/file-tracks.ts';
import { AlbumFinder, albumFolderOf } from './albums.ts';
import { libraryRow } from './library-row.ts';
import { withDecodedTags } from './old-code-pages.ts';
import { ReadingCache } from './reading-cache.ts';

const READS_AT_ONCE = 8;
const MAX_PATH_SHOWN = 200;
/** A larger folder is no album, and is judged in parts. */
const MAX_FOLDER_FILES = 500;

interface ReadFile {
  item: LibraryItem;
  reading: Reading;
}

export interface Scanned {
  tracks: FileTracks;
  layout: FileLayout;
  /** Of every usable file, so the copies of one track share a slot. */
  slotByAudio: Map<string, number>;
  /** Slots whose names come from a path. */
  guesses: Set<number>;
  /** The `audio` of files and subfolders that could not be read this time. */
  unread: Set<string>;
  /** The `audio` of those that were listed, and gave no track. */
  rejectedAudio: Set<string>;
  /** The first usable item of each collection. */
  firstAudio: Map<Collection, string>;
}

const shown = (path: string): string => clip(clean(path), MAX_PATH_SHOWN);

function emptyRefusal(name: string, rejectedCount: number, first: RejectedRow | undefined) {
  return new Refusal(
    first
      ? `Nothing in the ${name} can be played (${formatNumber(rejectedCount)} rejected). The first is ${shown(first.text)}: ${first.reason}.`
      : `The ${name} holds no music. Whoever hosts the bot should check that it is the right one, and that its disk is mounted.`,
  );
}

/** Reads every collection to its end, so that a fault is met before anything is written. */
export async function readLibrary(library: Library, context: JobContext): Promise<Scanned> {
  const { store, settings, attempt } = context;
  const { collections } = library;
  const limits = catalogFileLimits(settings);
  const tracks = new FileTracks(limits.maxGenres);
  const [slotByAudio, guesses, unread] = [new Map<string, number>(), new Set<number>(), new Set<string>()];
  const [rejectedAudio, firstAudio] = [new Set<string>(), new Map<Collection, string>()];

  const albums = new AlbumFinder();
  const passedOver = new Set<string>();

  function add(item: LibraryItem, reading: Reading): void {
    const line = tracks.counts.rows + 1;
    if ('reason' in reading) {
      if (reading.isTemporary) unread.add(item.audio);
      tracks.add(rejected(line, reading.reason, item.path));
      return;
    }
    const { row, isGuess } = libraryRow(line, item, reading.tags, limits);
    const newSlot = tracks.packed.slots;
    const slot = tracks.add(row, shown(item.path));
    if (slot === null) return;
    slotByAudio.set(item.audio, slot);
    if (isGuess && slot === newSlot) guesses.add(slot);
  }

  function addFolder(collection: Collection, files: ReadFile[]): void {
    const tagged = withDecodedTags(
      files.flatMap(({ item, reading }) => ('tags' in reading ? { item, path: item.path, ...reading } : [])),
    );
    albums.settle(tagged);
    const settled = new Map(tagged.map(({ item, tags }) => [item, { tags }]));
    for (const { item, reading } of files) {
      add(item, settled.get(item) ?? reading);
      if (!slotByAudio.has(item.audio)) rejectedAudio.add(item.audio);
      else if (!firstAudio.has(collection)) firstAudio.set(collection, item.audio);
    }
  }

  /** Returns its line of the summary. */
  async function readCollection(collection: Collection, position: number): Promise<string> {
    const { name, place } = collection;
    const cache = new ReadingCache(store.scannedFiles, place, await store.scannedFiles.of(place));
    const before = { ...tracks.counts };
    let [fraction, reused, hasStamps] = [0, 0, false];
    const advance = () => attempt.advance('reading', (position + fraction) / collections.length);

    async function read(item: LibraryItem, kept: Reading | undefined) {
      advance();
      if (kept) reused++;
      hasStamps ||= item.stamp !== null;
      return { item, reading: kept ?? (await item.read()) };
    }

    const onFound = (count: number) => {
      attempt.reserveTracks(before.rows + count);
      advance();
    };
    const folder: ReadFile[] = [];
    for await (const page of collection.list(onFound)) {
      const kept = page.items.map((item) => cache.find(item));
      const readings = await pMap(page.items, (item, at) => read(item, kept[at]), {
        concurrency: READS_AT_ONCE,
      });
      await cache.keep(readings);
      for (const file of readings) {
        const isNext = folder[0] && albumFolderOf(folder[0].item.path) !== albumFolderOf(file.item.path);
        if (isNext || folder.length === MAX_FOLDER_FILES) addFolder(collection, folder.splice(0));
        folder.push(file);
      }
      for (const note of page.notes ?? []) passedOver.add(note);
      refuseTooManyTracks(context, tracks.size);
      fraction = page.fraction;
    }
    addFolder(collection, folder);
    const rows = tracks.counts.rows - before.rows;
    if (!firstAudio.has(collection)) throw emptyRefusal(name, rows, tracks.rejections[before.rejected]);
    return hasStamps
      ? `${capitalized(name)}: ${formatNumber(rows - reused)} read, ${formatNumber(reused)} known from an earlier scan`
      : capitalized(name);
  }

  const summaries = await pMap(collections, readCollection, { concurrency: 1 });
  const notes = [
    guesses.size > 0 && `${pluralize(guesses.size, 'track')} without tags: named by path.`,
    unread.size > 0 && 'Tracks in files or folders that could not be read stay as they are.',
    ...passedOver,
  ].filter((note) => note !== false);
  const layout = layoutWithoutColumns(summaries.join('. '), [], notes);
  return { tracks, layout, slotByAudio, guesses, unread, rejectedAudio, firstAudio };
}
