import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Defer } from '../src/cli/shared/shutdown.ts';
import { startCassandra } from '../src/local/cassandra.ts';

/** Cassandra's own defaults, wherever the local node departs from them in a way that bears on speed. */
const STOCK_SETTINGS = {
  commitlog_sync: 'periodic',
  commitlog_sync_period: '10000ms',
  commitlog_total_space: '8192MiB',
  memtable_allocation_type: 'heap_buffers',
  batch_size_warn_threshold: '5KiB',
};

/** Returns the settings that lead to it. */
export async function startStockNode(folder: string, defer: Defer): Promise<Record<string, string>> {
  mkdirSync(join(folder, 'stock'));
  const node = await startCassandra({ folder: join(folder, 'stock'), yaml: STOCK_SETTINGS, heapMb: 4096 });
  defer(() => node.kill());
  return { CASSANDRA_CONTACT_POINTS: `127.0.0.1:${node.port}` };
}
