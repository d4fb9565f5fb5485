import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { createGunzip } from 'node:zlib';
import { messageOf, Refusal } from '../../support/errors.ts';
import { fileTooLarge } from '../limits.ts';
import type { FileLimits, ReadOptions } from '../types.ts';

const CHUNK_BYTES = 64 * 1024;

/** Bytes that can be read from the start any number of times. */
export interface ByteSource {
  chunks(): AsyncIterable<Buffer>;
  /** How far the latest reading has come, from 0 to 1. */
  progress(): number;
  /** A path or the bytes themselves, where they are not packed. */
  whole?: string | Buffer;
}

export function measuredSource(size: number, open: () => AsyncIterable<Buffer>): ByteSource {
  let position = 0;
  return {
    async *chunks() {
      position = 0;
      for await (const chunk of open()) {
        position += chunk.length;
        yield chunk;
      }
    },
    progress: () => Math.min(1, position / Math.max(1, size)),
  };
}

export async function plainSource(whole: string | Buffer, limits: FileLimits): Promise<ByteSource> {
  const isPath = typeof whole === 'string';
  const size = isPath ? (await stat(whole)).size : whole.length;
  if (size > limits.maxBytes) throw fileTooLarge(limits, 'is');
  const open = () => (isPath ? createReadStream(whole, { highWaterMark: CHUNK_BYTES }) : slices(whole));
  return { ...measuredSource(size, open), whole };
}

async function* slices(bytes: Buffer): AsyncIterable<Buffer> {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    // Lets timers and sockets run, as reading from a disk would.
    if (start > 0) await setImmediate();
    yield bytes.subarray(start, start + CHUNK_BYTES);
  }
}

export class DamagedArchive extends Refusal {}

export const damagedArchive = (error: unknown): Refusal =>
  error instanceof Refusal
    ? error
    : new DamagedArchive(`The file is damaged or cut short (${messageOf(error)}). Save or pack it again.`);

async function* gunzip(packed: ByteSource): AsyncIterable<Buffer> {
  try {
    // Errors reach the reader through the last stream, so the callback has nothing to do.
    yield* pipeline(packed.chunks(), createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
  } catch (error) {
    throw damagedArchive(error);
  }
}

export function gunzipped(packed: ByteSource, { limits, onUnpack }: ReadOptions): ByteSource {
  return {
    async *chunks() {
      let size = 0;
      for await (const chunk of gunzip(packed)) {
        size += chunk.length;
        if (size > limits.maxBytes) throw fileTooLarge(limits, 'unpacks to');
        onUnpack?.(size);
        yield chunk;
      }
    },
    progress: packed.progress,
  };
}

export async function firstBytes(source: ByteSource, count: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of source.chunks()) {
    chunks.push(chunk);
    size += chunk.length;
    if (size >= count) break;
  }
  return Buffer.concat(chunks, Math.min(size, count));
}
