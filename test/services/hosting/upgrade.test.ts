import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { Dump } from '../../../src/data/backup/dump.ts';
import { migrate, pendingMigrations } from '../../../src/data/cassandra/migrate.ts';
import { readMigrations } from '../../../src/data/cassandra/migration-files.ts';
import { parseSettings } from '../../../src/support/settings.ts';
import { freshVariables, startApp } from '../../support/app.ts';
import {
  BACKUP_FIXTURE,
  communityOf,
  expectCommunityWorks,
  readBackup,
  startOnFirstRelease,
} from '../../support/hosting/backups.ts';
import { contentsOf, storeFor } from '../../support/keyspace.ts';
import { runProgram, scratchFolder } from '../../support/program.ts';
import { titlesIn } from '../../support/replies.ts';

async function expectBotWorks({ CASSANDRA_KEYSPACE }) {
  const app = await startApp({ CASSANDRA_KEYSPACE });
  onTestFinished(() => app.close());
  await expectCommunityWorks(app);
}

it('restores a backup of the first format into a keyspace that does not exist yet', async () => {
  const variables = freshVariables();
  expect(await runProgram(['restore', BACKUP_FIXTURE], variables)).toMatchObject({ code: 0, stderr: '' });
  await expectBotWorks(variables);
});

it('keeps what was written under each earlier schema whole through every later migration', async () => {
  const variables = freshVariables();
  const keyspace = variables.CASSANDRA_KEYSPACE;
  const migrations = readMigrations();
  let unwritten = readBackup(BACKUP_FIXTURE).rows;
  let written = {};
  for (const [index, { name }] of migrations.entries()) {
    expect(await migrate(parseSettings(variables), migrations.slice(0, index + 1))).toEqual([name]);
    const { db } = storeFor(variables);
    expect((await contentsOf(db, keyspace)).rows, `after ${name}`).toMatchObject(written);

    const dump = await Dump.of(db, keyspace);
    const fits = ({ table, values }) => Object.keys(values).every((column) => dump.has(table, column));
    await dump.load(unwritten.filter(fits));
    unwritten = unwritten.filter((row) => !fits(row));
    written = (await contentsOf(db, keyspace)).rows;
    if (index > 0) continue;

    // A backup before an upgrade must not be the upgrade.
    const path = join(scratchFolder(), 'before.gz');
    expect((await runProgram(['backup', path], variables)).code).toBe(0);
    expect(readBackup(path).header.migrations).toEqual([name]);
    expect(await pendingMigrations(db, keyspace)).toEqual(migrations.slice(1));
  }
  expect(unwritten).toEqual([]);
  await expectBotWorks(variables);
});

it('goes on with the undo history and the queued import that the first release left', async () => {
  const app = await startOnFirstRelease('under-way-1.jsonl.gz');
  const { bob } = communityOf(app);
  const { undoRecords } = JSON.parse((await bob.run('account export')).files[0].data);
  expect([undoRecords.length, undoRecords[0].removed.length]).toEqual([20, 2]);
  expect((await bob.run('playlist undo')).text).toBe('Undid deleting Deleted.');
  expect(await titlesIn(bob, 'Deleted')).toEqual(['Años 夜', 'Dawn 🌅']);
  const summaries = await app.store.playlistChanges.summaries(bob.id);
  const records = await Promise.all(summaries.map(({ id }) => app.store.playlistChanges.byId(id)));
  expect(records.filter(Boolean).map(({ kind }) => kind)).toEqual(Array(20).fill('move'));
  await expect.poll(async () => (await app.store.catalogs.current('900000000000000011')).tracks).toBe(1);
  await expectCommunityWorks(app);
});
