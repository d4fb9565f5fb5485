import { type Client, errors, types } from 'cassandra-driver';
import pRetry from 'p-retry';
import { messageOf, Refusal, StorageRefused, StorageUnavailable } from '../../support/errors.ts';
import type { Settings } from '../../support/settings.ts';
import { createClient, localHosts } from './connection.ts';
import { Database } from './database.ts';
import { isTransient } from './failures.ts';
import { Leases } from './leases.ts';
import { type Migration, readMigrations } from './migration-files.ts';
import { replicationOf } from './schema.ts';
import { statement } from './statement.ts';

const BOOKKEEPING = [
  'CREATE TABLE IF NOT EXISTS leases (name text PRIMARY KEY, holder text)',
  'CREATE TABLE IF NOT EXISTS schema_migrations (name text PRIMARY KEY, checksum text, applied_at timestamp)',
];
const RECORD = 'INSERT INTO schema_migrations (name, checksum, applied_at) VALUES (?, ?, ?)';
const WAIT_FOR_OTHER_MIGRATOR_MS = 10 * 60_000;

/** What a migration needs besides its CQL. Like that, it must be safe to run twice. */
const AFTER_STATEMENTS: Record<string, (db: Database) => Promise<void>> = {
  '005_write_clock.cql': (db) => db.clock.start(),
};

const isMissing = (error: unknown): boolean =>
  /does(n't| not) exist|unconfigured table|Unknown CF/.test(messageOf(error));

async function appliedMigrations(db: Database, keyspace: string) {
  try {
    return await db.rows<{ name: string; checksum: string }>(
      statement(`SELECT name, checksum FROM "${keyspace}".schema_migrations`),
    );
  } catch (error) {
    if (isMissing(error)) return [];
    throw explained(error, keyspace);
  }
}

/** The migrations that the keyspace lacks. Refuses a keyspace that this release cannot serve. */
export async function pendingMigrations(db: Database, keyspace: string, migrations = readMigrations()) {
  const applied = await appliedMigrations(db, keyspace);
  for (const { name, checksum } of applied) {
    const known = migrations.find((migration) => migration.name === name);
    if (!known) {
      throw new Refusal(
        `A newer playlist-bot has migrated the keyspace ${keyspace} (${name}). Upgrade this one.`,
      );
    }
    if (known.checksum !== checksum) {
      throw new Refusal(
        `cql/${name} has changed since it was applied. Restore it, and put the change in a new file.`,
      );
    }
  }
  return migrations.filter((migration) => !applied.some(({ name }) => name === migration.name));
}

/**
 * Brings the keyspace up to date, and returns the names applied. A file is recorded only when whole,
 * so each of its statements must be safe to run twice.
 */
export async function migrate(
  settings: Settings,
  migrations: Migration[] = readMigrations(),
): Promise<string[]> {
  // What another process is creating shows in the system tables a moment before it can be used.
  return pRetry(() => applyPending(settings, migrations), {
    retries: 5,
    minTimeout: 200,
    shouldRetry: ({ error }) => isMissing(error),
  }).catch((error: unknown) => {
    throw explained(error, settings.CASSANDRA_KEYSPACE);
  });
}

async function applyPending(settings: Settings, migrations: Migration[]): Promise<string[]> {
  const keyspace = settings.CASSANDRA_KEYSPACE;
  const cluster = new Database(createClient(settings, { keyspace: false }));
  const db = new Database(createClient(settings, { keyspace: true }));
  try {
    if ((await pendingMigrations(cluster, keyspace, migrations)).length === 0) return [];
    if ((await replicationOf(cluster, keyspace, settings.CASSANDRA_DATACENTER)) === null)
      await createKeyspace(cluster.client, settings);
    for (const cql of BOOKKEEPING) await changeSchema(db.client, settings, cql);
    return await new Leases(db).hold('migrations', WAIT_FOR_OTHER_MIGRATOR_MS, async (lease) => {
      const pending = await pendingMigrations(db, keyspace, migrations);
      for (const { name, checksum, statements } of pending) {
        await lease.confirm();
        for (const cql of statements) await changeSchema(db.client, settings, cql);
        await AFTER_STATEMENTS[name]?.(db);
        // The record replaces nothing, and the write clock's table may not exist yet.
        await db.write(statement(RECORD, name, checksum, new Date()), Date.now() * 1000);
      }
      return pending.map(({ name }) => name);
    });
  } finally {
    await Promise.all([cluster.close(), db.close()]);
  }
}

function explained(thrown: unknown, keyspace: string): unknown {
  const error = thrown instanceof StorageRefused ? thrown.cause : thrown;
  if (isTransient(error)) return new StorageUnavailable('Cassandra is not answering.', { cause: error });
  if (!(error instanceof errors.ResponseError)) return error;
  const remedy =
    error.code === types.responseErrorCodes.unauthorized
      ? `Grant it ALL PERMISSIONS ON KEYSPACE ${keyspace}, or run playlist-bot migrate with a login that has them.`
      : 'Run playlist-bot doctor to find out why.';
  return new Refusal(
    `Cassandra refused to read or migrate the keyspace ${keyspace} (${error.message}). ${remedy}`,
  );
}

async function createKeyspace(client: Client, settings: Settings): Promise<void> {
  const nodes = localHosts(client, settings).length;
  const copies = settings.CASSANDRA_REPLICATION_FACTOR ?? Math.min(3, nodes);
  if (copies > nodes) {
    throw new Refusal(
      `CASSANDRA_REPLICATION_FACTOR is ${copies}, but the data centre has only ${nodes}. Lower it, or add nodes.`,
    );
  }
  const datacenter = settings.CASSANDRA_DATACENTER.replaceAll("'", "''");
  const replication = `{'class': 'NetworkTopologyStrategy', '${datacenter}': ${copies}}`;
  await changeSchema(
    client,
    settings,
    `CREATE KEYSPACE IF NOT EXISTS "${settings.CASSANDRA_KEYSPACE}" WITH replication = ${replication}`,
  );
}

/** Every process picks the same node: two nodes that create one table at once give it two identities. */
async function changeSchema(client: Client, settings: Settings, cql: string): Promise<void> {
  await client.connect();
  const [host] = localHosts(client, settings)
    .filter((candidate) => candidate.isUp())
    .sort((a, b) => a.address.localeCompare(b.address));
  await client.execute(cql, [], { prepare: false, readTimeout: 60_000, ...(host && { host }) });
}
