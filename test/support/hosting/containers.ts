import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { CASSANDRA_VERSION } from '../../../src/local/cassandra.ts';

const dockerSockets = () => [
  '/var/run/docker.sock',
  join(homedir(), '.docker/run/docker.sock'),
  join(homedir(), '.docker/desktop/docker.sock'),
  ...(process.env.XDG_RUNTIME_DIR ? [join(process.env.XDG_RUNTIME_DIR, 'docker.sock')] : []),
];

/** Starts the wanted services in containers. Null if none is wanted, or no Docker engine answers. */
export async function startContainers(wanted) {
  if (!wanted.cassandra && !wanted.redis) return null;
  if (!process.env.DOCKER_HOST && !dockerSockets().some((path) => existsSync(path))) return null;
  const { GenericContainer, getContainerRuntimeClient, Wait } = await import('testcontainers');
  if (!(await getContainerRuntimeClient().catch(() => null))) return null;

  // If one fails to start, testcontainers' own reaper removes the other.
  const [cassandra, redis] = await Promise.all([
    wanted.cassandra &&
      new GenericContainer(`cassandra:${CASSANDRA_VERSION}`)
        .withEnvironment({
          MAX_HEAP_SIZE: '1G',
          HEAP_NEWSIZE: '256M',
          CASSANDRA_NUM_TOKENS: '1',
          JVM_EXTRA_OPTS: '-Dcassandra.skip_wait_for_gossip_to_settle=0',
        })
        .withExposedPorts(9042)
        .withWaitStrategy(Wait.forLogMessage('Startup complete'))
        .withStartupTimeout(180_000)
        .start(),
    wanted.redis &&
      new GenericContainer('redis:7.4-alpine')
        .withCommand(['redis-server', '--maxmemory-policy', 'noeviction'])
        .withExposedPorts(6379)
        .withWaitStrategy(Wait.forLogMessage('Ready to accept connections'))
        .start(),
  ]);
  const addressOf = (container) => `${container.getHost()}:${container.getFirstMappedPort()}`;
  return {
    variables: {
      ...(cassandra && { CASSANDRA_CONTACT_POINTS: addressOf(cassandra) }),
      ...(redis && { REDIS_URL: `redis://${addressOf(redis)}` }),
    },
    stop: () => Promise.all([cassandra, redis].filter(Boolean).map((container) => container.stop())),
  };
}
