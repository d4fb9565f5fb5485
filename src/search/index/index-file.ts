import { createReadStream, readdirSync, readFileSync } from 'node:fs';
import { appendFile, open } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import type { CatalogId } from '../../music/ids.ts';
import { packagePath } from '../../support/package.ts';

const SEAL_BYTES = 4;
const CHUNK_BYTES = 2 ** 20;

/** Of all that decides how a name is indexed. It is taken at once, since an upgrade may replace the files. */
const CODE_CHECKSUM = ['dist/music', 'dist/search']
  .map(packagePath)
  .flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
  )
  .filter((path) => path.endsWith('.js'))
  .sort()
  .concat(['opencc-js/t2cn', 'node-sqlite3-wasm'].map((name) => createRequire(import.meta.url).resolve(name)))
  .reduce((sum, path) => crc32(readFileSync(path), sum), crc32(process.versions.unicode ?? ''));

async function sealOf(path: string, catalogId: CatalogId): Promise<Buffer> {
  let sum = crc32(catalogId, CODE_CHECKSUM);
  for await (const chunk of createReadStream(path, { highWaterMark: CHUNK_BYTES })) sum = crc32(chunk, sum);
  return Buffer.from(Uint32Array.of(sum).buffer);
}

/** Ends the file with one checksum of its content, its catalogue and the code that wrote it. */
export async function seal(path: string, catalogId: CatalogId): Promise<void> {
  await appendFile(path, await sealOf(path, catalogId));
}

/** Cuts the checksum off, and returns whether it was right. */
export async function unseal(path: string, catalogId: CatalogId): Promise<boolean> {
  const found = Buffer.alloc(SEAL_BYTES);
  const file = await open(path, 'r+');
  try {
    const length = (await file.stat()).size - SEAL_BYTES;
    if (length <= 0) return false;
    await file.read(found, 0, SEAL_BYTES, length);
    await file.truncate(length);
  } finally {
    await file.close();
  }
  return found.equals(await sealOf(path, catalogId));
}
