import type { Database } from './database.ts';
import type { Statement } from './statement.ts';

/** The driver encodes a batch without a break, and other members wait meanwhile. */
const ROWS_PER_BATCH = 500;
/** Rows can be large, and Cassandra refuses a batch of over half a commit log segment. */
const BYTES_PER_BATCH = 1024 * 1024;
const BATCHES_IN_FLIGHT = 4;
/** Bounds memory where rows spread over very many partitions. */
const MAX_ROWS_HELD = 60_000;

type Row = Statement & { partition: string };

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

function* batchesOf(rows: Iterable<Row>): Generator<Statement[]> {
  const held = new Map<string, { rows: Row[]; bytes: number }>();
  let heldRows = 0;
  function* release(partitions: Iterable<string>) {
    for (const partition of partitions) {
      const batch = held.get(partition)?.rows ?? [];
      held.delete(partition);
      heldRows -= batch.length;
      yield batch;
    }
  }
  for (const row of rows) {
    const batch = held.get(row.partition) ?? { rows: [], bytes: 0 };
    if (batch.rows.push(row) === 1) held.set(row.partition, batch);
    batch.bytes += sizeOf(row.params);
    heldRows++;
    if (batch.rows.length === ROWS_PER_BATCH || batch.bytes > BYTES_PER_BATCH)
      yield* release([row.partition]);
    else if (heldRows > MAX_ROWS_HELD) yield* release(held.keys());
  }
  yield* release(held.keys());
}
