import { promisify } from 'node:util';
import { constants, crc32, deflateRaw } from 'node:zlib';
import { Zip, type ZipInputFile } from 'fflate';

interface Block {
  plain: Buffer;
  packed: Buffer;
}

const EMPTY_LAST_BLOCK = Buffer.from([3, 0]);

/** Room for a zip's own records, which name the file twice. */
export const zipOverhead = (name: string): number => 140 + 2 * Buffer.byteLength(name);

/** Compresses off the main thread. Blocks end on a byte and leave the stream open, so any can follow any. */
export const packBlock = async (plain: Buffer): Promise<Block> => ({
  plain,
  packed: await promisify(deflateRaw)(plain, { finishFlush: constants.Z_SYNC_FLUSH }),
});

/** A zip of one file, whose size is known as it grows. */
export class ZipPart {
  plainBytes = 0;
  packedBytes = 0;
  #crc = 0;
  readonly #blocks: Buffer[] = [];

  add({ plain, packed }: Block): this {
    if (plain.length === 0) return this;
    this.#blocks.push(packed);
    this.#crc = crc32(plain, this.#crc);
    this.plainBytes += plain.length;
    this.packedBytes += packed.length;
    return this;
  }

  finish(filename: string): Buffer {
    const chunks: Uint8Array[] = [];
    const zip = new Zip((error, chunk) => {
      if (error) throw error;
      chunks.push(chunk);
    });
    const file: ZipInputFile = { filename, size: this.plainBytes, crc: this.#crc, compression: 8 };
    zip.add(file);
    file.ondata?.(null, Buffer.concat([...this.#blocks, EMPTY_LAST_BLOCK]), true);
    zip.end();
    return Buffer.concat(chunks);
  }
}
