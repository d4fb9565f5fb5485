import pMap from 'p-map';
import { refuseTooManyTracks } from '../../actions/catalog/limits.ts';
import { clean, rejected } from '../../files/cells/row.ts';
import { type FileLayout, layoutWithoutColumns } from '../../files/layout.ts';
import { catalogFileLimits } from '../../files/limits.ts';
import type { Library, LibraryItem, Reading } from '../../library/library.ts';
import { clip } from '../../support/clip.ts';
import { Refusal } from '../../support/errors.ts';
import { formatNumber, pluralize } from '../../support/words.ts';
import type { JobContext } from '../handler.ts';
import { FileTracks } from '../import/file-tracks.ts';
import { libraryRow } from './library-row.ts';
import { ReadingCache } from './reading-cache.ts';

const READS_AT_ONCE = 8;
const MAX_PATH_SHOWN = 200;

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
}

const shown = (path: string): string => clip(clean(path), MAX_PATH_SHOWN);

function refuseEmpty({ size, rejections: [first], counts }: FileTracks, where: string): void {
  if (size > 0) return;
  throw new Refusal(
    first
      ? `Nothing in the ${where} can be played (${formatNumber(counts.rejected)} rejected). The first is ${shown(first.text)}: ${first.reason}.`
      : `The ${where} holds no music. Whoever hosts the bot should check that it is the right one, and that its disk is mounted.`,
  );
}

/** Reads the library to its end, so that a fault is met before anything is written. */
export async function readLibrary(library: Library, context: JobContext): Promise<Scanned> {
  const { store, settings, attempt } = context;
  const { MUSIC_DIR: folder } = settings;
  const limits = catalogFileLimits(settings);
  const cache = folder
    ? new ReadingCache(store.scannedFiles, folder, await store.scannedFiles.of(folder))
    : null;
  const tracks = new FileTracks(limits.maxGenres);
  const [slotByAudio, guesses, unread] = [new Map<string, number>(), new Set<number>(), new Set<string>()];
  const rejectedAudio = new Set<string>();
  let [fraction, reused] = [0, 0];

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

  async function read(item: LibraryItem, kept: Reading | undefined) {
    attempt.advance('reading', fraction);
    if (kept) reused++;
    return { item, reading: kept ?? (await item.read()) };
  }

  const onFound = (count: number) => {
    attempt.reserveTracks(count);
    attempt.advance('reading', fraction);
  };
  for await (const page of library.list(onFound)) {
    const kept = page.items.map((item) => cache?.find(item));
    const readings = await pMap(page.items, (item, at) => read(item, kept[at]), {
      concurrency: READS_AT_ONCE,
    });
    await cache?.keep(readings);
    for (const { item, reading } of readings) {
      add(item, reading);
      if (!slotByAudio.has(item.audio)) rejectedAudio.add(item.audio);
    }
    refuseTooManyTracks(context, tracks.size);
    fraction = page.fraction;
  }
  refuseEmpty(tracks, folder ? 'music folder' : 'Subsonic server');

  const summary = folder
    ? `Music folder: ${formatNumber(tracks.counts.rows - reused)} read, ${formatNumber(reused)} known from an earlier scan`
    : 'Subsonic server';
  const notes = [
    guesses.size > 0 && `${pluralize(guesses.size, 'track')} without tags: named by path.`,
    unread.size > 0 && 'Tracks in files or folders that could not be read stay as they are.',
  ].filter((note) => note !== false);
  return {
    tracks,
    layout: layoutWithoutColumns(summary, [], notes),
    slotByAudio,
    guesses,
    unread,
    rejectedAudio,
  };
}
