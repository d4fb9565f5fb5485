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

/** The same for the options that Cassandra's own scripts give to Java 17. */
const STOCK_JVM_ARGS = [
  ...['-ea', '-da:net.openhft...', '-XX:+AlwaysPreTouch', '-Dio.netty.tryReflectionSetAccessible=true'],
  ...['-XX:-UseParallelGC', '-XX:+UseG1GC', '-XX:+ParallelRefProcEnabled', '-XX:MaxTenuringThreshold=1'],
  ...['-XX:G1HeapRegionSize=16m', '-XX:G1RSetUpdatingPauseTimePercent=5', '-XX:MaxGCPauseMillis=300'],
  '-XX:InitiatingHeapOccupancyPercent=70',
];

/** Returns the settings that lead to it. */
export async function startStockNode(folder: string, defer: Defer): Promise<Record<string, string>> {
  mkdirSync(join(folder, 'stock'));
  const node = await startCassandra({
    folder: join(folder, 'stock'),
    yaml: STOCK_SETTINGS,
    heapMb: 4096,
    jvmArgs: STOCK_JVM_ARGS,
  });
  defer(() => node.kill());
  return { CASSANDRA_CONTACT_POINTS: `127.0.0.1:${node.port}` };
}
