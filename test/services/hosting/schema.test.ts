import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { createClient } from '../../../src/data/cassandra/connection.ts';
import { Database } from '../../../src/data/cassandra/database.ts';
import { migrate } from '../../../src/data/cassandra/migrate.ts';
import { readMigrations } from '../../../src/data/cassandra/migration-files.ts';
import { tablesOf } from '../../../src/data/cassandra/schema.ts';
import { statement } from '../../../src/data/cassandra/statement.ts';
import { packagePath } from '../../../src/support/package.ts';
import { parseSettings } from '../../../src/support/settings.ts';
import { freshVariables } from '../../support/app.ts';
import { storeFor } from '../../support/keyspace.ts';
import { runProgram, scratchFolder, startProgram } from '../../support/program.ts';

const variables = freshVariables();
const settings = parseSettings(variables);
const names = readMigrations().map(({ name }) => name);
const appliedBy = ({ stdout }) => [...stdout.matchAll(/^Applied (.+)$/gm)].map(([, name]) => name);

function cluster() {
  const db = new Database(createClient(settings, { keyspace: false }));
  onTestFinished(() => db.close());
  return db;
}

it('applies each file once when three processes start together', async () => {
  const runs = await Promise.all([1, 2, 3].map(() => runProgram(['migrate'], variables)));
  expect(runs.map(({ code, stderr }) => [code, stderr])).toEqual(Array(3).fill([0, '']));
  expect(runs.flatMap(appliedBy)).toEqual(names);
  const select = 'SELECT replication FROM system_schema.keyspaces WHERE keyspace_name = ?';
  const { replication } = await cluster().first(statement(select, settings.CASSANDRA_KEYSPACE));
  expect(replication.class).toMatch(/NetworkTopologyStrategy$/);
});

it('finishes what a process that was killed inside a file began, in a keyspace that it uses as it is', async () => {
  const db = cluster();
  const other = freshVariables();
  const keyspace = other.CASSANDRA_KEYSPACE;
  await db.client.execute(
    `CREATE KEYSPACE ${keyspace} WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}`,
  );
  const killed = startProgram(['migrate'], other);
  await expect
    .poll(async () => (await tablesOf(db, keyspace)).has('catalogs'), { interval: 10, timeout: 50_000 })
    .toBe(true);
  expect(await killed.stop('SIGKILL')).toBeNull();

  const next = await runProgram(['migrate'], other);
  expect([next.code, appliedBy(next)]).toEqual([0, names]);
  expect(await tablesOf(db, keyspace)).toEqual(await tablesOf(db, settings.CASSANDRA_KEYSPACE));
}, 120_000);

it('can run every statement a second time', async () => {
  const { db } = storeFor(variables);
  const before = await tablesOf(db, settings.CASSANDRA_KEYSPACE);
  for (const cql of readMigrations().flatMap(({ statements }) => statements))
    await db.client.execute(cql, [], { prepare: false });
  expect(await tablesOf(db, settings.CASSANDRA_KEYSPACE)).toEqual(before);
});

it('refuses a file that was edited after it was applied, but not for its line ends', async () => {
  const folder = scratchFolder();
  cpSync(packagePath('cql'), folder, { recursive: true });
  const path = join(folder, names[0]);
  const text = readFileSync(path, 'utf8');
  writeFileSync(path, text.replace(/\r?\n/g, '\r\n'));
  expect(await migrate(settings, readMigrations(folder))).toEqual([]);
  writeFileSync(path, text.replace('bigint', 'int'));
  await expect(migrate(settings, readMigrations(folder))).rejects.toThrow(`cql/${names[0]} has changed`);
});

it('refuses more copies than there are nodes', async () => {
  await expect(migrate(parseSettings(freshVariables({ CASSANDRA_REPLICATION_FACTOR: '9' })))).rejects.toThrow(
    /CASSANDRA_REPLICATION_FACTOR is 9/,
  );
});

it('will not run on a schema that a newer release has migrated', async () => {
  const future = { name: '999_future.cql', checksum: 'x', statements: [] };
  await migrate(settings, [...readMigrations(), future]);
  expect(await runProgram(['worker'], variables)).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/^A newer playlist-bot .*999_future.cql.* Upgrade this one\.\n$/),
  });
});
