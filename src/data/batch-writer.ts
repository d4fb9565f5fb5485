import type { Database, Statement } from './database.ts';

const ROWS_PER_BATCH = 250;
const BATCHES_IN_FLIGHT = 4;
/** Bounds memory where rows spread over very many partitions. */
const MOST_ROWS_HELD = 60_000;

/** Writes rows in unlogged batches of one partition each, since the number of requests decides the speed. */
export async function writeInBatches(
  db: Database,
  rows: Iterable<Statement & { partition: string }>,
  at: number,
): Promise<void> {
  const batches = batchesOf(rows);
  // The lanes share one generator: when a lane fails, leaving its loop ends the others too.
  const lanes = Array.from({ length: BATCHES_IN_FLIGHT }, async () => {
    for (const batch of batches) await db.inOnePartition(batch, at);
  });
  await Promise.allSettled(lanes);
  await Promise.all(lanes);
}

function* batchesOf(rows: Iterable<Statement & { partition: string }>): Generator<Statement[]> {
  const held = new Map<string, Statement[]>();
  let heldRows = 0;
  for (const row of rows) {
    const batch = held.get(row.partition) ?? [];
    if (batch.push(row) === 1) held.set(row.partition, batch);
    heldRows++;
    if (batch.length === ROWS_PER_BATCH) {
      held.delete(row.partition);
      heldRows -= batch.length;
      yield batch;
    } else if (heldRows > MOST_ROWS_HELD) {
      yield* held.values();
      held.clear();
      heldRows = 0;
    }
  }
  yield* held.values();
}
