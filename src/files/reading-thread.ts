// What `readInThread` runs in its thread.
import { parentPort, workerData } from 'node:worker_threads';
import { Refusal } from '../support/errors.ts';
import type { ReadRows, ThreadAnswer, ThreadOptions } from './read-in-thread.ts';
import { ColumnsUnclear, openTrackFile } from './track-file.ts';

const MAX_LISTED_REJECTIONS = 10_000;

async function readRows(bytes: Uint8Array, options: ThreadOptions): Promise<ReadRows> {
  const file = await openTrackFile(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), options);
  const read: ReadRows = { layout: file.layout, rows: [], unlistedRejections: 0 };
  let usable = 0;
  for await (const batch of file.rows()) {
    for (const row of batch) {
      if ('track' in row) usable++;
      if ('track' in row || read.rows.length - usable < MAX_LISTED_REJECTIONS) read.rows.push(row);
      else read.unlistedRejections++;
      if (usable > options.maxRows) return read;
    }
  }
  return read;
}

async function answer(): Promise<ThreadAnswer> {
  try {
    return { read: await readRows(workerData.bytes, workerData.options) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { refusal: error.message, ...(error instanceof ColumnsUnclear && { layout: error.layout }) };
  }
}

parentPort?.postMessage(await answer());
