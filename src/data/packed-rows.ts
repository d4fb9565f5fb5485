// The driver makes two buffers for every value of a batch, and looks up each row's statement anew. For an import,
// that and collecting the garbage took two fifths of the time. So most rows are packed as they come, and put
// into the frame that the driver makes for the batch's first row.
import { createRequire } from 'node:module';
import { type ProtocolValue, roomForAll, writeValues } from './protocol-values.ts';
import type { Statement } from './statement.ts';

interface BatchRequest {
  queries: { params: unknown[]; queryId: Buffer }[];
  length: number;
  write(...given: unknown[]): Buffer;
}

// The native protocol, version 3 and later: the header ends with the body's length, and a batch begins with its
// type and its number of rows. A row is a mark, the id of its statement, and its values.
const HEADER_BYTES = 9;
const ROWS_AT = HEADER_BYTES + 3;
const IS_PREPARED = 1;
const ID_BYTES = 16;
const ROW_HEAD_BYTES = 5 + ID_BYTES;

const packedWith = new WeakMap<unknown[], PackedRows>();

/** Further rows of one statement, as the protocol has them. */
export class PackedRows {
  #bytes = Buffer.alloc(0);
  #used = 0;
  readonly #idsAt: number[] = [];

  /** They are sent with any unlogged batch whose first statement is this one. */
  constructor(first: Statement) {
    packedWith.set(first.params, this);
  }

  get size(): number {
    return this.#used;
  }

  add(values: ProtocolValue[]): void {
    const needed = this.#used + ROW_HEAD_BYTES + roomForAll(values);
    if (needed > this.#bytes.length) {
      const grown = Buffer.allocUnsafe(2 * needed);
      this.#bytes.copy(grown, 0, 0, this.#used);
      this.#bytes = grown;
    }
    const bytes = this.#bytes;
    const idAt = bytes.writeUInt16BE(ID_BYTES, bytes.writeUInt8(IS_PREPARED, this.#used));
    this.#idsAt.push(idAt);
    this.#used = writeValues(bytes, bytes.writeUInt16BE(values.length, idAt + ID_BYTES), values);
  }

  /** The frame with these rows too. */
  addTo(frame: Buffer, statementId: Buffer): Buffer {
    if (statementId.length !== ID_BYTES)
      throw new RangeError("A prepared statement's id has an unknown form.");
    for (const at of this.#idsAt) this.#bytes.set(statementId, at);
    const rows = this.#bytes.subarray(0, this.#used);
    const whole = Buffer.concat([frame.subarray(0, ROWS_AT), rows, frame.subarray(ROWS_AT)]);
    whole.writeUInt32BE(whole.length - HEADER_BYTES, HEADER_BYTES - 4);
    whole.writeUInt16BE(frame.readUInt16BE(ROWS_AT - 2) + this.#idsAt.length, ROWS_AT - 2);
    return whole;
  }
}

const requests: { BatchRequest: { prototype: BatchRequest } } = createRequire(import.meta.url)(
  'cassandra-driver/lib/requests',
);
const { prototype } = requests.BatchRequest;
const { write } = prototype;
prototype.write = function (this: BatchRequest, ...given) {
  const frame = write.apply(this, given);
  const [first] = this.queries;
  const whole = (first && packedWith.get(first.params)?.addTo(frame, first.queryId)) ?? frame;
  this.length = whole.length - HEADER_BYTES;
  return whole;
};
