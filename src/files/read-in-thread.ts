import { Worker } from 'node:worker_threads';
import pLimit from 'p-limit';
import { Refusal } from '../support/errors.ts';
import { packagePath } from '../support/package.ts';
import { TIMED_OUT, withTimeout } from '../support/time.ts';
import type { FileLayout } from './layout.ts';
import { ColumnsUnclear, type FileRow, type ReadOptions } from './types.ts';

export interface ThreadOptions extends ReadOptions {
  /** A list ends at one usable row more, which shows that it is too long. */
  maxRows: number;
}

export interface RowList {
  rows: FileRow[];
  /** Rejected rows past the first 10,000 are only counted. */
  unlistedRejections: number;
}

export interface ReadPlaylist extends RowList {
  /** Empty where the file gives none. */
  name: string;
}

export interface ReadRows extends RowList {
  layout: FileLayout;
  /** Those that have a track. None unless the file offers a choice. */
  playlists: ReadPlaylist[];
  /** That of the file's only playlist, where it says more than the file's name. */
  name?: string;
}

export type ThreadAnswer = { read: ReadRows } | { refusal: string; layout?: FileLayout };

const THREADS = 2;
const HEAP_MB = 256;
const TIMEOUT_MS = 60_000;
const inTurn = pLimit(THREADS);

/** Reads a whole file off the main thread. Throws what `openTrackFile` would. */
export async function readInThread(bytes: Buffer, options: ThreadOptions): Promise<ReadRows> {
  const answer = await inTurn(() => runThread(bytes, options));
  if ('read' in answer) return answer.read;
  throw answer.layout ? new ColumnsUnclear(answer.refusal, answer.layout) : new Refusal(answer.refusal);
}

async function runThread(bytes: Buffer, options: ThreadOptions): Promise<ThreadAnswer> {
  // Node cannot run TypeScript in a thread, so tests use the built file too.
  const worker = new Worker(packagePath('dist/files/reading-thread.js'), {
    workerData: { bytes, options },
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MB },
  });
  const tooHeavy = (need: string) => ({
    refusal: `The file takes too much ${need} to read. Save it as CSV, or split it.`,
  });
  const answering = new Promise<ThreadAnswer>((resolve, reject) => {
    worker.on('message', resolve);
    worker.on('error', (error: NodeJS.ErrnoException) =>
      error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? resolve(tooHeavy('memory')) : reject(error),
    );
    worker.on('exit', (code) =>
      reject(new Error(`The reading thread ended with code ${code} and no answer`)),
    );
  });
  try {
    const answer = await withTimeout(TIMEOUT_MS, answering);
    return answer === TIMED_OUT ? tooHeavy('time') : answer;
  } finally {
    await worker.terminate();
  }
}
