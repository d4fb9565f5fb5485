import type { Database } from './database.ts';
import { statement } from './statement.ts';

export interface ClusterInfo {
  name: string;
  version: string;
}

/** The question that the tutorial starts with. It also serves as the health check. */
export async function clusterInfo(db: Database): Promise<ClusterInfo> {
  const row = await db.first<ClusterInfo>(
    statement(
      "SELECT cluster_name AS name, release_version AS version FROM system.local WHERE key = 'local'",
    ),
  );
  return { name: row?.name ?? 'unknown', version: row?.version ?? 'unknown' };
}

/** By Cassandra's clock, in microseconds. */
export async function clusterTime(db: Database): Promise<number> {
  const select = "SELECT toUnixTimestamp(now()) AS ms FROM system.local WHERE key = 'local'";
  return Number((await db.first<{ ms: unknown }>(statement(select)))?.ms) * 1000;
}
