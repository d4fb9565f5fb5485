import { randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { borrowLocalServices } from '../../src/local/services.ts';
import { startContainers } from './hosting/containers.ts';
import { dropLeftovers } from './hosting/leftovers.ts';

declare module 'vitest' {
  interface ProvidedContext {
    /** The settings that lead to this run's Cassandra and Redis, and to a keyspace name of its own. */
    variables: Record<string, string>;
  }
}

/** The environment's settings for one service, if it names that service. `.env` is never read. */
function namedInEnvironment(address, prefix) {
  if (!process.env[address]?.trim()) return null;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => name.startsWith(prefix)));
}

/** Halves the time of making a keyspace. A node that is killed could lose its newest tables, and this one never is. */
const QUICK_SCHEMA_CHANGES = '-Dcassandra.test.flush_local_schema_changes=false';

async function startLocally(wanted) {
  const { JDK_JAVA_OPTIONS = '' } = process.env;
  process.env.JDK_JAVA_OPTIONS = `${JDK_JAVA_OPTIONS} ${QUICK_SCHEMA_CHANGES}`;
  const home = await mkdtemp(join(tmpdir(), 'playlist-bot-test-'));
  const removeHome = () => rm(home, { recursive: true, force: true });
  try {
    const services = await borrowLocalServices({ ...wanted, home, onProgress: console.error });
    return { variables: services.variables, stop: () => services.stop().then(removeHome) };
  } catch (error) {
    await removeHome();
    throw error;
  } finally {
    if (JDK_JAVA_OPTIONS) process.env.JDK_JAVA_OPTIONS = JDK_JAVA_OPTIONS;
    else delete process.env.JDK_JAVA_OPTIONS;
  }
}

export default async function setUp(project) {
  const cassandra = namedInEnvironment('CASSANDRA_CONTACT_POINTS', 'CASSANDRA_');
  const redis = namedInEnvironment('REDIS_URL', 'REDIS_');
  const wanted = { cassandra: !cassandra, redis: !redis };
  const started = (await startContainers(wanted)) ?? (await startLocally(wanted));
  const variables = {
    CASSANDRA_DATACENTER: 'datacenter1',
    ...cassandra,
    ...redis,
    ...started.variables,
    CASSANDRA_KEYSPACE: `test_${randomBytes(6).toString('hex')}`,
  };
  project.provide('variables', variables);

  return async () => {
    try {
      await dropLeftovers(variables, { cassandra: Boolean(cassandra), redis: Boolean(redis) });
    } finally {
      await started.stop();
    }
  };
}
