import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { Dump } from '../../../src/data/backup/dump.ts';
import { migrate } from '../../../src/data/cassandra/migrate.ts';
import { readMigrations } from '../../../src/data/cassandra/migration-files.ts';
import { statement } from '../../../src/data/cassandra/statement.ts';
import { parseSettings } from '../../../src/support/settings.ts';
import { freshVariables, ownKeyspace, startApp, useApp } from '../../support/app.ts';
import { expectConsistent, manyRows, serverWith } from '../../support/catalog.ts';
import {
  BACKUP_FIXTURE,
  expectCommunityWorks,
  readBackup,
  saveBackup,
} from '../../support/hosting/backups.ts';
import { skewedClock, startRole, untilEnded, upload, without } from '../../support/hosting/faults.ts';
import { placesHolding, removedAgo, storeFor } from '../../support/keyspace.ts';
import { deleteAccount } from '../../support/playlists.ts';
import { runProgram, scratchFolder, startProgram } from '../../support/program.ts';
import { makePlaylist, rowsOf, titlesIn } from '../../support/replies.ts';

const app = useApp(ownKeyspace());

/** Longer than any test, so that none passes because the true time has caught up. */
const AN_HOUR = 3_600_000;

/** Does `work` with a bot whose clock is off, then goes back to one with the true time. */
async function withSkewedBot(ms, work) {
  await app.bot.stop();
  const bot = await startRole(app, 'bot', skewedClock(ms));
  try {
    await work();
  } finally {
    await bot.stop();
    await app.restartBot();
  }
}

const namesInUsersRow = async ({ store }, id) =>
  (await store.db.first(statement('SELECT playlist_names FROM users WHERE username = ?', id))).playlist_names;

// "behind" comes first: once a clock has been ahead, all later write times in the keyspace are too.
it.each([
  ['behind', -AN_HOUR, 0],
  ['ahead', 0, AN_HOUR],
])('what a bot confirms is stored, though one clock is %s', async (_, laterSkew, earlierSkew) => {
  const { guild, admin, ann, bob } = await serverWith(app, manyRows(5));
  const [cyd, dan] = [guild.member(), guild.member()];
  const at = (skew, work) => (skew ? withSkewedBot(skew, work) : work());

  await at(earlierSkew, async () => {
    await makePlaylist(ann, 'Mix', ['Song 0', 'Song 1', 'Song 2', 'Song 3']);
    await ann.run('playlist share', { playlist: 'Mix', access: 'edit' });
    await ann.run('star', { track: 'Song 0' });
    await makePlaylist(ann, 'Old name');
    await makePlaylist(bob, 'Bobs', ['Song 0', 'Song 1']);
    await bob.run('playlist remove', { playlist: 'Bobs', entry: '1' });
    await bob.run('playlist delete', { playlist: 'Bobs' });
    await makePlaylist(cyd, 'Cyds', ['Song 1']);
    await cyd.run('playlist add', { playlist: 'Mix', track: 'Song 4' });
    await cyd.run('star', { track: 'Song 1' });
    await makePlaylist(dan, 'First life', ['Song 1']);
    await dan.run('star', { track: 'Song 2' });
    await deleteAccount(dan);
    await admin.run('catalog add', { artist: 'New', title: 'One' });
  });
  await at(laterSkew, async () => {
    await ann.run('playlist share', { playlist: 'Mix', access: 'private' });
    await ann.run('playlist rename', { playlist: 'Old name', name: 'New name' });
    await ann.run('playlist remove', { playlist: 'Mix', entry: '1' });
    await ann.run('playlist move', { playlist: 'Mix', entry: '3', to: 1 });
    await ann.run('playlist add', { track: 'Song 0' });
    await ann.run('star', { track: 'Song 0' });
    for (let n = 0; n < 2; n++) await bob.run('playlist undo');
    await deleteAccount(cyd);
    await makePlaylist(dan, 'Second life', ['Song 3', 'Song 4']);
    await dan.run('playlist undo');
    await dan.run('star', { track: 'Song 2' });
    await admin.run('catalog remove', { track: 'New One' });
  });

  const [mix] = await app.store.playlists.ownedBy(ann.id);
  expect((await bob.run('playlist add', { playlist: mix.id, track: 'Song 0' })).text).toContain('not shared');
  expect(await titlesIn(ann, 'Mix')).toEqual(['Song 3', 'Song 1', 'Song 2', 'Song 4', 'Song 0']);
  expect(await namesInUsersRow(app, ann.id)).toEqual(['Mix', 'New name']);
  expect(rowsOf(await bob.run('playlist list'))).toEqual(['Bobs']);
  expect(await titlesIn(bob, 'Bobs')).toEqual(['Song 0', 'Song 1']);
  expect(await placesHolding(app, cyd.id)).toEqual([]);
  expect(await titlesIn(dan, 'Second life')).toEqual(['Song 3']);
  expect(await namesInUsersRow(app, dan.id)).toEqual(['Second life']);
  expect(rowsOf(await bob.run('tracks hot'))).toEqual(['Song 2']);
  expect(await expectConsistent(app.store, guild.id)).toHaveLength(5);
  await deleteAccount(dan);
  expect(await placesHolding(app, dan.id)).toEqual([]);
});

it('a worker whose clock is behind closes its import, and so reports it once', async () => {
  const { admin } = await serverWith(app);
  await without(app, 'Worker');
  await startRole(app, 'worker', skewedClock(-AN_HOUR));
  const reply = await untilEnded(await upload(admin, manyRows(5)));
  await expect.poll(() => app.store.jobs.allOpen()).toEqual([]);
  expect(reply.history.filter((text) => text.includes(': done.'))).toHaveLength(1);
});

it('a server that was deleted by a fast clock can come back and name curators', async () => {
  const { guild, admin } = await serverWith(app, manyRows(1));
  await admin.run('catalog curators', { role: guild.role('Old') });
  await withSkewedBot(AN_HOUR, () => admin.run('catalog add', { artist: 'New', title: 'One' }));
  guild.removeBot();
  await expect.poll(async () => (await app.store.guilds.byId(guild.id))?.removedAt).toBeTruthy();
  await removedAgo(app.store, guild.id, 31);
  await app.bot.guildTracker.dropRemoved(() => true);
  expect(await app.store.guilds.byId(guild.id)).toBeNull();

  guild.addBot();
  const role = guild.role('New');
  await admin.run('catalog curators', { role });
  await untilEnded(await upload(admin, manyRows(3)));
  expect(await app.store.guilds.byId(guild.id)).toMatchObject({ curatorRole: role.id });
  expect(await expectConsistent(app.store, guild.id)).toHaveLength(3);
});

it("the playground's ids keep rising when its host's clock is set back", async () => {
  const variables = freshVariables();
  for (const [skew, title] of [
    [AN_HOUR, 'First'],
    [0, 'Second'],
  ]) {
    const program = startProgram(['start'], { ...variables, ...skewedClock(skew) });
    const [url] = await program.until(/http:\/\/127\.0\.0\.1:\d+/);
    const action = { kind: 'run', command: 'playlist add', values: { track: `own:A - ${title}` } };
    await fetch(`${url}/chat/actions`, {
      method: 'POST',
      body: JSON.stringify({ memberId: '', place: 'dm', action }),
    });
    await program.stop();
  }
  const store = storeFor(variables);
  const [playlist] = await store.playlists.ownedBy('1200000000000000301');
  expect((await store.entries.all(playlist)).map(({ track }) => track.title)).toEqual(['First', 'Second']);
}, 120_000);

/** What the first release stored, as if its host's clock had been an hour ahead a moment ago. */
function storedAhead() {
  const { header, rows } = readBackup(BACKUP_FIXTURE);
  const shift = (Date.now() + AN_HOUR) * 1000 - Date.parse(header.madeAt) * 1000;
  const isShifted = ({ table, writtenAt }) => writtenAt && /playlist|users|traces/.test(table);
  return {
    header,
    rows: rows.map((row) => (isShifted(row) ? { ...row, writtenAt: row.writtenAt + shift } : row)),
  };
}

async function botOn({ CASSANDRA_KEYSPACE }) {
  const other = await startApp({ CASSANDRA_KEYSPACE });
  onTestFinished(() => other.close());
  return other;
}

it('wins over what a fast clock wrote before an upgrade', async () => {
  const variables = freshVariables();
  await migrate(parseSettings(variables), readMigrations().slice(0, 4));
  await (await Dump.of(storeFor(variables).db, variables.CASSANDRA_KEYSPACE)).load(storedAhead().rows);
  await expectCommunityWorks(await botOn(variables));
});

it('wins over what a fast clock wrote before a backup', async () => {
  const variables = freshVariables();
  const path = saveBackup(join(scratchFolder(), 'ahead.gz'), storedAhead());
  expect(await runProgram(['restore', path], variables)).toMatchObject({ code: 0 });
  const restored = await botOn(variables);
  const { ann } = await expectCommunityWorks(restored);
  await deleteAccount(ann);
  expect(await placesHolding(restored, ann.id)).toEqual([]);
});
