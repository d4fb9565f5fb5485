import { append } from '../../support/lists.ts';
import type { Database } from './database.ts';
import { statement } from './statement.ts';

const COLUMNS =
  'SELECT table_name, column_name, kind, position, type FROM system_schema.columns WHERE keyspace_name = ?';
const REPLICATION = 'SELECT replication FROM system_schema.keyspaces WHERE keyspace_name = ?';

export interface Column {
  name: string;
  kind: 'partition_key' | 'clustering' | 'regular';
  /** Within the partition key, or among the clustering columns. */
  position: number;
  type: string;
}

/** Every table of the keyspace, as Cassandra describes it, so that no list of tables can fall behind. */
export async function tablesOf(db: Database, keyspace: string): Promise<Map<string, Column[]>> {
  const tables = new Map<string, Column[]>();
  const rows = await db.rows<Omit<Column, 'name'> & { table_name: string; column_name: string }>(
    statement(COLUMNS, keyspace),
  );
  for (const { table_name: table, column_name: name, kind, position, type } of rows)
    append(tables, table, { name, kind, position, type });
  return tables;
}

/** Copies of each row in a data centre. Null where the keyspace does not exist. */
export async function replicationOf(
  db: Database,
  keyspace: string,
  datacenter: string,
): Promise<number | null> {
  const row = await db.first<{ replication: Record<string, string> }>(statement(REPLICATION, keyspace));
  return row && Number(row.replication[datacenter] ?? row.replication.replication_factor ?? 0);
}
