import { type FileHandle, open, stat } from 'node:fs/promises';
import { join } from 'node:path';
import pMap from 'p-map';
import { probeFile } from '../ffprobe.ts';
import { readMetadata } from '../metadata.ts';
import type { LibraryItem, LibraryPage, Reading, Tags } from '../source.ts';
import { fileAudio } from './audio.ts';
import { realRoot } from './locate.ts';
import { mp3Length } from './mp3-length.ts';
import { oggLength } from './ogg-length.ts';
import { PassedOver } from './passed-over.ts';
import { unlessStalled } from './stall.ts';
import { tagsOf } from './tags.ts';
import { type Found, faultOf, walk } from './walk.ts';

const FILES_PER_PAGE = 250;
const STATS_AT_ONCE = 16;
const OPUS_RATE = 48_000;
const DAMAGED: Reading = { reason: 'damaged, or not audio' };
const NEEDS_FFPROBE: Reading = {
  reason: 'damaged, or in a format that only ffprobe reads, which is not installed',
};

/** Raise it when files are read differently, so that what earlier scans kept is read again. */
const READER_VERSION = 2;

const isDiskFault = (error: unknown): boolean => error instanceof Error && 'syscall' in error;

/** Null where music-metadata finds no audio. */
async function readTags(file: FileHandle, path: string, size: number): Promise<Tags | null> {
  const metadata = await readMetadata(path, { skipCovers: true });
  const { container = '', codec, sampleRate, duration } = metadata.format;
  if (container === 'MPEG') {
    const seconds = await mp3Length(file, size);
    return seconds === null ? null : tagsOf(metadata, seconds);
  }
  if (container === 'Ogg' && !duration && sampleRate) {
    const seconds = await oggLength(file, size, codec === 'Opus' ? OPUS_RATE : sampleRate);
    return seconds === null ? null : tagsOf(metadata, seconds);
  }
  // Raw AAC states no length, and its frames have to be counted.
  const { format } = container.startsWith('ADTS')
    ? await readMetadata(path, { skipCovers: true, duration: true })
    : metadata;
  return sampleRate && format.duration ? tagsOf(metadata, format.duration) : null;
}

async function read({ root, ffprobe }: Reader, path: string, size: number): Promise<Reading> {
  if (size === 0) return { reason: 'an empty file' };
  let file: FileHandle | undefined;
  try {
    file = await open(join(root, path));
    const tags = await readTags(file, join(root, path), size);
    if (tags) return { tags };
  } catch (error) {
    if (isDiskFault(error)) return faultOf(path, error);
  } finally {
    await file?.close();
  }
  const tags = ffprobe && (await probeFile(ffprobe, join(root, path)));
  return tags ? { tags } : ffprobe ? DAMAGED : NEEDS_FFPROBE;
}

interface Reader {
  root: string;
  ffprobe: string | null;
}

async function itemOf(reader: Reader, { path, fault }: Found): Promise<LibraryItem> {
  const item = { audio: fileAudio(path), path };
  if (fault) return { ...item, stamp: null, read: async () => fault };
  return stat(join(reader.root, path)).then(
    ({ size, mtime }) => ({
      ...item,
      stamp: `${READER_VERSION}${reader.ffprobe ? '+' : ''} ${size} ${mtime.getTime()}`,
      read: () => unlessStalled(read(reader, path, size)),
    }),
    (error: unknown) => itemOf(reader, { path, fault: faultOf(path, error) }),
  );
}

export async function* listFolder(
  folder: string,
  ffprobe: string | null,
  onFound: (count: number) => void,
): AsyncIterable<LibraryPage> {
  const root = await unlessStalled(realRoot(folder));
  const passedOver = new PassedOver();
  const found = await walk(root, onFound, passedOver);
  for (let from = 0; from < found.length; from += FILES_PER_PAGE) {
    const files = found.slice(from, from + FILES_PER_PAGE);
    const items = await unlessStalled(
      pMap(files, (file) => itemOf({ root, ffprobe }, file), { concurrency: STATS_AT_ONCE }),
    );
    yield { items, fraction: (from + files.length) / found.length, notes: passedOver.notes };
  }
}
