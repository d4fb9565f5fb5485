import { crc32 } from 'node:zlib';
import yauzl, { type Options, type Entry as ZipEntry, type ZipFile } from 'yauzl';
import { Refusal } from '../../support/errors.ts';
import { fileTooLarge } from '../limits.ts';
import type { ReadOptions } from '../types.ts';
import { type ByteSource, damagedArchive, firstBytes, measuredSource } from './source.ts';

const MAX_ENTRIES = 5000;
const OPTIONS: Options = { lazyEntries: true, autoClose: false };

const openZip = (whole: string | Buffer): Promise<ZipFile> =>
  typeof whole === 'string' ? yauzl.openPromise(whole, OPTIONS) : yauzl.fromBufferPromise(whole, OPTIONS);

/** The archive's wanted files by name. Their declared sizes can be trusted, since yauzl stops at a byte more. */
export async function zipEntries(
  source: ByteSource,
  { limits, onUnpack }: ReadOptions,
  wanted: (names: string[]) => string[],
): Promise<Map<string, ByteSource>> {
  const whole = source.whole ?? (await firstBytes(source, Number.POSITIVE_INFINITY));
  const all = await listEntries(whole).catch((error) => Promise.reject(damagedArchive(error)));
  const names = new Set(wanted(all.map(({ fileName }) => fileName)));
  const entries = all.filter(({ fileName }) => names.has(fileName));
  const size = entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0);
  if (size > limits.maxBytes) throw fileTooLarge(limits, 'unpacks to');
  onUnpack?.(size);
  if (entries.some((entry) => entry.isEncrypted())) {
    throw new Refusal('The archive has a password. Pack it again without one.');
  }
  return new Map(
    entries
      .filter((entry) => !entry.fileName.endsWith('/'))
      .map((entry) => [entry.fileName, measuredSource(entry.uncompressedSize, () => unpack(whole, entry))]),
  );
}

async function listEntries(whole: string | Buffer): Promise<ZipEntry[]> {
  const zip = await openZip(whole);
  const entries: ZipEntry[] = [];
  try {
    if (zip.entryCount > MAX_ENTRIES) {
      throw new Refusal(`The archive holds over ${MAX_ENTRIES} files. Send only the one with the tracks.`);
    }
    for await (const entry of zip.eachEntry()) entries.push(entry);
    return entries;
  } finally {
    zip.close();
  }
}

/** Opens the archive anew, so that nothing stays open between readings. */
async function* unpack(whole: string | Buffer, entry: ZipEntry): AsyncIterable<Buffer> {
  let zip: ZipFile | undefined;
  try {
    zip = await openZip(whole);
    let checksum = 0;
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw new Error('its checksum is wrong');
  } catch (error) {
    throw damagedArchive(error);
  } finally {
    zip?.close();
  }
}
