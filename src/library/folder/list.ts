import { type FileHandle, open, stat } from 'node:fs/promises';
import { join } from 'node:path';
import pMap from 'p-map';
import { readMetadata } from '../metadata.ts';
import type { LibraryItem, LibraryPage, Reading } from '../source.ts';
import { fileAudio } from './audio.ts';
import { realRoot } from './locate.ts';
import { mp3Length } from './mp3-length.ts';
import { oggLength } from './ogg-length.ts';
import { unlessStalled } from './stall.ts';
import { tagsOf } from './tags.ts';
import { type Found, faultOf, walk } from './walk.ts';

const FILES_PER_PAGE = 250;
const STATS_AT_ONCE = 16;
const OPUS_RATE = 48_000;
const DAMAGED: Reading = { reason: 'damaged, or not the kind of audio that its name says' };

/** Raise it when files are read differently, so that what earlier scans kept is read again. */
const READER_VERSION = 1;

async function readOpenFile(file: FileHandle, path: string, size: number): Promise<Reading> {
  const counted = /\.mp3$/i.test(path) ? await mp3Length(file, size) : undefined;
  if (counted === null) return DAMAGED;
  const metadata = await readMetadata(path, { skipCovers: true });
  const { container, codec, sampleRate, duration } = metadata.format;
  if (!sampleRate) return DAMAGED;
  const seconds =
    container === 'Ogg' && !duration
      ? await oggLength(file, size, codec === 'Opus' ? OPUS_RATE : sampleRate)
      : (counted ?? duration);
  return seconds === null ? DAMAGED : { tags: tagsOf(metadata, seconds) };
}

async function read(root: string, path: string, size: number): Promise<Reading> {
  if (size === 0) return { reason: 'an empty file' };
  let file: FileHandle | undefined;
  try {
    file = await open(join(root, path));
    return await readOpenFile(file, join(root, path), size);
  } catch (error) {
    return error instanceof Error && 'syscall' in error ? faultOf(path, error) : DAMAGED;
  } finally {
    await file?.close();
  }
}

async function itemOf(root: string, { path, fault }: Found): Promise<LibraryItem> {
  const item = { audio: fileAudio(path), path };
  if (fault) return { ...item, stamp: null, read: async () => fault };
  return stat(join(root, path)).then(
    ({ size, mtime }) => ({
      ...item,
      stamp: `${READER_VERSION} ${size} ${mtime.getTime()}`,
      read: () => unlessStalled(read(root, path, size)),
    }),
    (error: unknown) => itemOf(root, { path, fault: faultOf(path, error) }),
  );
}

export async function* listFolder(
  folder: string,
  onFound: (count: number) => void,
): AsyncIterable<LibraryPage> {
  const root = await unlessStalled(realRoot(folder));
  const found = await walk(root, onFound);
  for (let from = 0; from < found.length; from += FILES_PER_PAGE) {
    const files = found.slice(from, from + FILES_PER_PAGE);
    const items = await unlessStalled(
      pMap(files, (file) => itemOf(root, file), { concurrency: STATS_AT_ONCE }),
    );
    yield { items, fraction: (from + files.length) / found.length };
  }
}
