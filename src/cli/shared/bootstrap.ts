import { setTimeout as sleep } from 'node:timers/promises';
import type { Deps } from '../../actions/context.ts';
import { unfinishedRestore } from '../../data/backup/dump.ts';
import { createClient } from '../../data/cassandra/connection.ts';
import { explainConnectFailure } from '../../data/cassandra/failures.ts';
import { migrate, pendingMigrations } from '../../data/cassandra/migrate.ts';
import { readMigrations } from '../../data/cassandra/migration-files.ts';
import { openStore, type Store } from '../../data/store.ts';
import { Refusal } from '../../support/errors.ts';
import { loadSettings, type Settings } from '../../support/settings.ts';
import type { Defer } from './shutdown.ts';

const WAIT_FOR_CASSANDRA_MS = 30_000;

/** Progress goes to standard error, so that standard output holds only what was asked for. */
export const printStatus = (message: string): void => console.error(message);

export interface BootstrapOptions {
  redis: boolean;
  /** For `start`, which refuses to run twice on one home. */
  owns?: boolean;
  /** A backup leaves the schema as it is, and only a restore may open what one has left half done. */
  purpose?: 'backup' | 'restore';
  /** Given by roles that keep running: they wait a while for a Cassandra that is still starting. */
  signal?: AbortSignal;
}

export interface Bootstrapped extends Deps {
  /** The settings of the local services, for a child process. */
  variables: Record<string, string>;
  migrated: string[];
}

/** Starts or joins the local services that the settings do not name, connects, and migrates. */
export async function bootstrap(
  given: Settings,
  needs: BootstrapOptions,
  defer: Defer,
): Promise<Bootstrapped> {
  const wanted = { cassandra: !given.CASSANDRA_CONTACT_POINTS, redis: needs.redis && !given.REDIS_URL };
  let variables: Record<string, string> = {};
  if (wanted.cassandra || wanted.redis) {
    const { borrowLocalServices, homeFolder, ownLocalServices } = await import('../../local/services.ts');
    const local = await (needs.owns ? ownLocalServices : borrowLocalServices)({
      ...wanted,
      home: homeFolder(given),
      onProgress: printStatus,
      signal: needs.signal,
    });
    defer(() => local.stop());
    variables = local.variables;
  }
  const settings = loadSettings(variables);

  const { store, migrated } = await connect(settings, needs, defer);
  if (needs.purpose !== 'restore' && (await unfinishedRestore(store.db))) {
    throw new Refusal(
      `A restore into the keyspace ${settings.CASSANDRA_KEYSPACE} has not finished. Wait for it, or run it again with the same file.`,
    );
  }
  return { store, settings, variables, migrated };
}

async function connect(
  settings: Settings,
  { purpose, signal }: BootstrapOptions,
  defer: Defer,
): Promise<{ store: Store; migrated: string[] }> {
  const keyspace = settings.CASSANDRA_KEYSPACE;
  let store = openStore(settings);
  defer(() => store.db.close());
  // Nearly always all is well, and one connection is enough to see that.
  const pending = await store.db.client.connect().then(
    () => pendingMigrations(store.db, keyspace),
    () => null,
  );
  const hasData = pending && pending.length < readMigrations().length;
  if (pending?.length === 0 || (hasData && purpose === 'backup')) return { store, migrated: [] };
  await store.db.close();
  await reachCassandra(settings, signal);
  if (purpose === 'backup') {
    throw new Refusal(
      `There is nothing to back up in the keyspace ${keyspace}. Check CASSANDRA_KEYSPACE, and CASSANDRA_CONTACT_POINTS or PLAYLIST_HOME.`,
    );
  }
  const migrated = await migrate(settings);
  store = openStore(settings);
  await store.db.client.connect();
  return { store, migrated };
}

/** Refuses with the remedy unless Cassandra takes a connection. */
export async function reachCassandra(settings: Settings, signal?: AbortSignal): Promise<void> {
  const deadline = Date.now() + WAIT_FOR_CASSANDRA_MS;
  for (let attempt = 0; ; attempt++) {
    const client = createClient(settings, { keyspace: false });
    const failure = await client.connect().then(() => null, explainConnectFailure);
    await client.shutdown();
    if (!failure) return;
    if (failure.lasting || !signal || Date.now() > deadline) throw new Refusal(failure.advice);
    if (attempt === 0) printStatus(`${failure.advice} Waiting for it…`);
    await sleep(1000, undefined, { signal });
  }
}
