import pMap from 'p-map';
import type { ChangeId } from '../../music/ids.ts';
import type { Database } from './database.ts';
import { statement } from './statement.ts';

const PART_BYTES = 512 * 1024;

const WHERE_PART = 'WHERE owner_id = ? AND kind = ? AND part = ?';
const INSERT = 'INSERT INTO blobs (owner_id, kind, part, data, is_last) VALUES (?, ?, ?, ?, ?) USING TTL ?';
const SELECT = `SELECT data, is_last FROM blobs ${WHERE_PART}`;
const DESCRIBE = `SELECT is_last, TTL(is_last) AS ttl FROM blobs ${WHERE_PART}`;
const DELETE = `DELETE FROM blobs ${WHERE_PART}`;

export interface BlobKey {
  owner: ChangeId;
  kind: string;
}

export class BlobMissing extends Error {
  override name = 'BlobMissing';
}

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

async function* partsOf(chunks: Chunks): AsyncGenerator<{ data: Buffer; isLast: boolean }> {
  let held: Uint8Array[] = [];
  let heldBytes = 0;
  for await (const chunk of chunks) {
    held.push(chunk);
    heldBytes += chunk.length;
    if (heldBytes <= PART_BYTES) continue;
    let rest = Buffer.concat(held);
    for (; rest.length > PART_BYTES; rest = rest.subarray(PART_BYTES)) {
      yield { data: rest.subarray(0, PART_BYTES), isLast: false };
    }
    [held, heldBytes] = [[rest], rest.length];
  }
  yield { data: Buffer.concat(held), isLast: true };
}

/** Values of any size, in parts that expire. */
export class Blobs {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** Returns the number of bytes stored. */
  async save({ owner, kind }: BlobKey, chunks: Chunks, ttlSeconds: number, at?: number): Promise<number> {
    const writtenAt = at ?? (await this.#db.clock.next());
    const sizes = await pMap(
      partsOf(chunks),
      async ({ data, isLast }, part) => {
        await this.#db.write(statement(INSERT, owner, kind, part, data, isLast, ttlSeconds), writtenAt);
        return data.length;
      },
      { concurrency: 4 },
    );
    return sizes.reduce((sum, size) => sum + size, 0);
  }

  async *parts({ owner, kind }: BlobKey): AsyncGenerator<Buffer> {
    for (let part = 0; ; part++) {
      const row = await this.#db.first<{ data: Buffer | null; is_last: boolean }>(
        statement(SELECT, owner, kind, part),
      );
      if (!row) throw new BlobMissing(`Part ${part} of the ${kind} ${owner} is gone.`);
      if (row.data) yield row.data;
      if (row.is_last) return;
    }
  }

  /** Null unless it is there whole. */
  async read(key: BlobKey): Promise<Buffer | null> {
    const parts: Buffer[] = [];
    try {
      for await (const part of this.parts(key)) parts.push(part);
    } catch (error) {
      if (error instanceof BlobMissing) return null;
      throw error;
    }
    return Buffer.concat(parts);
  }

  async saveJson(key: BlobKey, value: unknown, ttlSeconds: number, at?: number): Promise<void> {
    await this.save(key, [Buffer.from(JSON.stringify(value))], ttlSeconds, at);
  }

  async readJson<T>(key: BlobKey): Promise<T | null> {
    const bytes = await this.read(key);
    return bytes && (JSON.parse(bytes.toString()) as T);
  }

  /** Swaps one text for another of the same length, so the value stays whole if this is cut short. */
  async overwrite(key: BlobKey, text: string, replacement: string): Promise<void> {
    const [bytes, head] = await Promise.all([this.read(key), this.#describe(key, 0)]);
    if (!bytes?.includes(text) || !head) return;
    await this.save(
      key,
      [Buffer.from(bytes.toString().replaceAll(text, replacement))],
      Math.max(1, head.ttl),
    );
  }

  /** Last part first, so that a second try finds what the first left. */
  async delete(key: BlobKey, at?: number): Promise<void> {
    let parts = 0;
    for (let part = await this.#describe(key, 0); part; ) {
      parts++;
      part = part.is_last ? null : await this.#describe(key, parts);
    }
    while (parts > 0) await this.deletePart(key, --parts, at);
  }

  deletePart({ owner, kind }: BlobKey, part: number, at?: number): Promise<void> {
    return this.#db.write(statement(DELETE, owner, kind, part), at);
  }

  #describe({ owner, kind }: BlobKey, part: number) {
    return this.#db.first<{ is_last: boolean; ttl: number }>(statement(DESCRIBE, owner, kind, part));
  }
}
