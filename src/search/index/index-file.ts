// A file has a checksum, the length of a description in JSON, that description, and the arrays that it names.
import { readdirSync, readFileSync } from 'node:fs';
import { open, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import type { CatalogId } from '../../music/ids.ts';
import { packagePath } from '../../support/package.ts';
import type { PackedIndex } from './track-index.ts';

const NUMBER_BYTES = 4;
const READ_BYTES = 2 ** 23;

/** Of all that decides how a name is indexed. It is taken at once, since an upgrade may replace the files. */
const CODE_CHECKSUM = ['dist/music', 'dist/search']
  .map(packagePath)
  .flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
  )
  .filter((path) => path.endsWith('.js'))
  .sort()
  .concat(createRequire(import.meta.url).resolve('opencc-js/t2cn'))
  .reduce((sum, path) => crc32(readFileSync(path), sum), crc32(process.versions.unicode ?? ''));

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView) =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** Numbers can be used where they lie only at a multiple of their size. */
const aligned = (length: number): number => Math.ceil(length / NUMBER_BYTES) * NUMBER_BYTES;

export async function writeIndex(path: string, catalogId: CatalogId, index: PackedIndex): Promise<void> {
  const arrays: Uint8Array[] = [];
  const description = Buffer.from(
    JSON.stringify(index, (_, value: unknown) => {
      if (!ArrayBuffer.isView(value)) return value;
      arrays.push(bytesOf(value));
      return { arrayBytes: value.byteLength, ofNumbers: value instanceof Uint32Array };
    }),
  );
  const parts = [bytesOf(Uint32Array.of(description.length)), description, ...arrays]
    .flatMap((part) => [part, new Uint8Array(aligned(part.length) - part.length)])
    .filter((part) => part.length > 0);
  const checksum = parts.reduce((sum, part) => crc32(part, sum), crc32(catalogId, CODE_CHECKSUM));
  await writeFile(path, [bytesOf(Uint32Array.of(checksum)), ...parts], { mode: 0o600 });
}

/** Null if the file is damaged, or is of another catalogue, or other code wrote it. */
export async function readIndex(path: string, catalogId: CatalogId): Promise<PackedIndex | null> {
  const file = await open(path);
  try {
    const bytes = new Uint8Array(Math.max((await file.stat()).size, 2 * NUMBER_BYTES));
    let sum = crc32(catalogId, CODE_CHECKSUM);
    for (let at = 0; at < bytes.length; at += READ_BYTES) {
      const part = bytes.subarray(at, at + READ_BYTES);
      await file.read(part, 0, part.length, at);
      sum = crc32(at === 0 ? part.subarray(NUMBER_BYTES) : part, sum);
    }
    const [checksum, length = 0] = new Uint32Array(bytes.buffer, 0, 2);
    return sum === checksum ? parse(bytes.buffer, length) : null;
  } finally {
    await file.close();
  }
}

function parse(buffer: ArrayBuffer, descriptionBytes: number): PackedIndex {
  let next = 2 * NUMBER_BYTES + aligned(descriptionBytes);
  return JSON.parse(Buffer.from(buffer, 2 * NUMBER_BYTES, descriptionBytes).toString(), (_, value) => {
    if (value?.arrayBytes === undefined) return value;
    const start = next;
    next += aligned(value.arrayBytes);
    return value.ofNumbers
      ? new Uint32Array(buffer, start, value.arrayBytes / NUMBER_BYTES)
      : new Uint8Array(buffer, start, value.arrayBytes);
  });
}
