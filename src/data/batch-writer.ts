import type { Database } from './database.ts';
import { PackedRows } from './packed-rows.ts';
import type { ProtocolValue } from './protocol-values.ts';
import type { Statement } from './statement.ts';

const MIN_ROWS_PER_BATCH = 400;
const MAX_ROWS_PER_BATCH = 2000;
const STAGGER_ROWS = 61;
/** The driver encodes these without a break, and other members wait meanwhile. */
const MAX_UNPACKED_ROWS = 500;
/** Rows can be large, and Cassandra refuses a batch of over half a commit log segment. */
const BYTES_PER_BATCH = 1024 * 1024;
const BATCHES_IN_FLIGHT = 4;
/** Bounds memory where rows spread over very many partitions. */
const MAX_ROWS_HELD = 100_000;

/** `isPlain` says that every value is a `ProtocolValue`, and so can be packed. */
type Row = Statement & { partition: string; isPlain?: boolean };

/** Writes rows in unlogged batches of one partition each, which cost far less than as many requests. */
export async function writeInBatches(db: Database, rows: Iterable<Row>, at: number): Promise<void> {
  const batches = batchesOf(rows);
  // The lanes share one generator: when a lane fails, leaving its loop ends the others too.
  const lanes = Array.from({ length: BATCHES_IN_FLIGHT }, async () => {
    for (const batch of batches) await db.unloggedBatch(batch, at);
  });
  await Promise.allSettled(lanes);
  await Promise.all(lanes);
}

function sizeOf(values: unknown[]): number {
  let size = 0;
  for (const value of values) {
    if (typeof value === 'string' || value instanceof Buffer) size += value.length;
    else if (Array.isArray(value)) size += sizeOf(value);
  }
  return size;
}

class Batch {
  readonly statements: Statement[] = [];
  count = 0;
  readonly #limit: number;
  #packed: PackedRows | null = null;
  #bytes = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  get isFull(): boolean {
    const bytes = this.#bytes + (this.#packed?.size ?? 0);
    return (
      this.count >= this.#limit || this.statements.length >= MAX_UNPACKED_ROWS || bytes > BYTES_PER_BATCH
    );
  }

  add(row: Row): void {
    const [first] = this.statements;
    this.count++;
    if (row.isPlain && row.query === first?.query) {
      this.#packed ??= new PackedRows(first);
      this.#packed.add(row.params as ProtocolValue[]);
    } else {
      this.statements.push(row);
      this.#bytes += sizeOf(row.params);
    }
  }
}

/** Buckets fill evenly. With batches of one size, Cassandra would idle and then get them all at once. */
const staggeredLimit = (nth: number): number =>
  MAX_ROWS_PER_BATCH - ((nth * STAGGER_ROWS) % (MAX_ROWS_PER_BATCH - MIN_ROWS_PER_BATCH));

function* batchesOf(rows: Iterable<Row>): Generator<Statement[]> {
  const held = new Map<string, Batch>();
  let [heldRows, begun] = [0, 0];
  function* release(partitions: Iterable<string>) {
    for (const partition of partitions) {
      const batch = held.get(partition) as Batch;
      held.delete(partition);
      heldRows -= batch.count;
      yield batch.statements;
    }
  }
  for (const row of rows) {
    let batch = held.get(row.partition);
    if (!batch) {
      batch = new Batch(staggeredLimit(begun++));
      held.set(row.partition, batch);
    }
    batch.add(row);
    heldRows++;
    if (batch.isFull) yield* release([row.partition]);
    else if (heldRows > MAX_ROWS_HELD) yield* release(held.keys());
  }
  yield* release(held.keys());
}
