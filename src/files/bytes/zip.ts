import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type Options, type ZipFile } from 'yauzl';
import { Refusal } from '../../support/errors.ts';
import { fileTooLarge } from '../limits.ts';
import type { ReadOptions } from '../types.ts';
import { type ByteSource, damagedArchive, firstBytes, measuredSource } from './source.ts';

const MOST_ENTRIES = 5000;
const OPTIONS: Options = { lazyEntries: true, autoClose: false };

const openZip = (whole: string | Buffer): Promise<ZipFile> =>
  typeof whole === 'string'
    ? promisify<string, Options, ZipFile>(yauzl.open)(whole, OPTIONS)
    : promisify<Buffer, Options, ZipFile>(yauzl.fromBuffer)(whole, OPTIONS);

/** The archive's files by name. Their declared sizes can be trusted, since yauzl stops at a byte more. */
export async function zipEntries(
  source: ByteSource,
  { limits, onUnpack }: ReadOptions,
): Promise<Map<string, ByteSource>> {
  const whole = source.whole ?? (await firstBytes(source, Number.POSITIVE_INFINITY));
  const entries = await listEntries(whole).catch((error) => Promise.reject(damagedArchive(error)));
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

async function listEntries(whole: string | Buffer): Promise<Entry[]> {
  const zip = await openZip(whole);
  const entries: Entry[] = [];
  try {
    if (zip.entryCount > MOST_ENTRIES) {
      throw new Refusal(`The archive holds over ${MOST_ENTRIES} files. Send only the one with the tracks.`);
    }
    await new Promise((resolve, reject) => {
      zip.on('error', reject).on('end', resolve);
      zip.on('entry', (entry: Entry) => {
        entries.push(entry);
        zip.readEntry();
      });
      zip.readEntry();
    });
    return entries;
  } finally {
    zip.close();
  }
}

/** Opens the archive anew, so that nothing stays open between readings. */
async function* unpack(whole: string | Buffer, entry: Entry): AsyncIterable<Buffer> {
  let zip: ZipFile | undefined;
  try {
    zip = await openZip(whole);
    let checksum = 0;
    for await (const chunk of await promisify<Entry, Readable>(zip.openReadStream.bind(zip))(entry)) {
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
