import type { FileHandle } from 'node:fs/promises';

/** The largest page, with room for a tag after it. */
const TAIL_BYTES = 66 * 1024;
const PAGE_START = Buffer.from('OggS\0');
const POSITION_AT = 6;

/** In seconds, from the last page. To reach it, music-metadata would read the whole file. */
export async function oggLength(
  file: FileHandle,
  fileSize: number,
  sampleRate: number,
): Promise<number | null> {
  const from = Math.max(0, fileSize - TAIL_BYTES);
  const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(TAIL_BYTES), 0, TAIL_BYTES, from);
  const tail = buffer.subarray(0, bytesRead);
  for (let at = tail.lastIndexOf(PAGE_START); at > 0; at = tail.lastIndexOf(PAGE_START, at - 1)) {
    const samples = at + POSITION_AT + 8 <= tail.length ? tail.readBigInt64LE(at + POSITION_AT) : 0n;
    if (samples > 0n) return Number(samples) / sampleRate;
  }
  return null;
}
