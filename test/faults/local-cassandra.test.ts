import { Client } from 'cassandra-driver';
import { expect, onTestFinished, test } from 'vitest';
import { startCassandra } from '../../src/local/cassandra.ts';
import { isRunning } from '../../src/local/processes.ts';
import { ownLocalServices } from '../../src/local/services.ts';
import { keeperProcess, scratchFolder, serviceProcess, spawnOwner, started } from '../unit/local/helpers.ts';

function connect(variables) {
  const client = new Client({
    contactPoints: [variables.CASSANDRA_CONTACT_POINTS],
    localDataCenter: variables.CASSANDRA_DATACENTER,
  });
  onTestFinished(() => client.shutdown());
  return client;
}

test('no acknowledged write is lost when the owner and the keeper are killed, and the next start works', async () => {
  const wanted = { home: scratchFolder(), cassandra: true, redis: false, onProgress() {} };
  const owner = await spawnOwner(wanted);
  const cassandra = serviceProcess(wanted.home, 'cassandra');
  const client = connect(owner.variables);
  await client.execute(
    "CREATE KEYSPACE k WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}",
  );
  await client.execute('CREATE TABLE k.numbers (n int PRIMARY KEY)');
  const acknowledged = [];
  const writers = Array.from({ length: 8 }, async (_, writer) => {
    for (let n = writer; ; n += 8) {
      await client.execute('INSERT INTO k.numbers (n) VALUES (?)', [n], { prepare: true });
      acknowledged.push(n);
    }
  });
  const cutOff = Promise.allSettled(writers);
  await expect.poll(() => acknowledged.length).toBeGreaterThan(500);
  owner.child.kill('SIGKILL');
  process.kill(keeperProcess(wanted.home).pid, 'SIGKILL');
  await cutOff;
  await expect.poll(() => isRunning(cassandra)).toBe(false);

  const next = await started(ownLocalServices(wanted));
  const { rows } = await connect(next.variables).execute('SELECT n FROM k.numbers', [], {
    fetchSize: 100_000,
  });
  const stored = new Set(rows.map(({ n }) => n));
  expect(acknowledged.filter((n) => !stored.has(n))).toEqual([]);
});

test('a Cassandra that dies while starting is refused in its own words', async () => {
  await expect(startCassandra({ folder: scratchFolder(), yaml: { no_such_setting: 1 } })).rejects.toThrow(
    /Cassandra stopped while starting.*no_such_setting.*output\.log/s,
  );
});
