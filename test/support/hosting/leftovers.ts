import { readFileSync } from 'node:fs';
import { Client } from 'cassandra-driver';
import { Redis } from 'ioredis';
import { parseSettings } from '../../../src/support/settings.ts';

const trusting = (file) => (file ? { ca: readFileSync(file) } : {});

async function dropKeyspaces(settings) {
  const {
    CASSANDRA_USERNAME: username,
    CASSANDRA_PASSWORD: password,
    CASSANDRA_TLS_CA_FILE: authority,
  } = settings;
  const client = new Client({
    contactPoints: settings.CASSANDRA_CONTACT_POINTS,
    localDataCenter: settings.CASSANDRA_DATACENTER,
    // The driver looks for the other nodes on this port, whatever the contact points say.
    protocolOptions: { port: Number(settings.CASSANDRA_CONTACT_POINTS[0].match(/:(\d+)$/)?.[1] ?? 9042) },
    socketOptions: { readTimeout: 60_000 },
    ...(username && { credentials: { username, password } }),
    ...((settings.CASSANDRA_TLS || authority) && {
      sslOptions: { rejectUnauthorized: true, ...trusting(authority) },
    }),
  });
  try {
    const { rows } = await client.execute('SELECT keyspace_name FROM system_schema.keyspaces');
    for (const { keyspace_name: name } of rows) {
      if (name.startsWith(settings.CASSANDRA_KEYSPACE))
        await client.execute(`DROP KEYSPACE IF EXISTS "${name}"`);
    }
  } finally {
    await client.shutdown();
  }
}

async function dropKeys(settings) {
  const redis = new Redis(settings.REDIS_URL, {
    retryStrategy: () => null,
    ...(settings.REDIS_URL.startsWith('rediss:') && { tls: trusting(settings.REDIS_TLS_CA_FILE) }),
  });
  try {
    for await (const keys of redis.scanStream({ match: `${settings.CASSANDRA_KEYSPACE}*`, count: 1000 })) {
      if (keys.length > 0) await redis.unlink(keys);
    }
  } finally {
    redis.disconnect();
  }
}

/** Drops every keyspace and Redis key whose name starts with the run's keyspace name, in the services chosen. */
export async function dropLeftovers(variables, { cassandra, redis }) {
  const settings = parseSettings(variables);
  await Promise.all([cassandra && dropKeyspaces(settings), redis && dropKeys(settings)]);
}
