import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { checkBackup, restoreBackup, writeBackup } from '../../../src/actions/backup.ts';
import { migrate } from '../../../src/data/cassandra/migrate.ts';
import { statement } from '../../../src/data/cassandra/statement.ts';
import { parseSettings } from '../../../src/support/settings.ts';
import { freshVariables, ownKeyspace, startApp, useApp } from '../../support/app.ts';
import { manyRows, serverWith } from '../../support/catalog.ts';
import { readBackup, saveBackup } from '../../support/hosting/backups.ts';
import { proxyFor, upload, without } from '../../support/hosting/faults.ts';
import { placesHolding, storeFor } from '../../support/keyspace.ts';
import { deleteAccount, importPlaylist } from '../../support/playlists.ts';
import { scratchFolder } from '../../support/program.ts';
import { makePlaylist, rowsOf, titlesIn } from '../../support/replies.ts';

const app = useApp(ownKeyspace());

/** A bot on what the file restores, and a way to meet a member of the first bot there. */
async function restored(path, guild) {
  const variables = freshVariables();
  const settings = parseSettings(variables);
  await migrate(settings);
  await restoreBackup({ store: storeFor(variables), settings }, await checkBackup(path));
  const copy = await startApp({ CASSANDRA_KEYSPACE: variables.CASSANDRA_KEYSPACE });
  onTestFinished(() => copy.close());
  const sameGuild = copy.discord.guild({ id: guild.id });
  return { copy, there: ({ id, name }) => sameGuild.member({ id, name }) };
}

it('restores as something whole, whatever members do between the reading of any two tables', async () => {
  const { guild, bob } = await serverWith(app, manyRows(3));
  const members = [];
  /** Each round has one member arrive, and takes each of the three before one step further. */
  async function round() {
    const [newest, second, third] = members.slice(-3).reverse();
    if (third && members.length % 2) await deleteAccount(third);
    if (second) await second.run('playlist share', { playlist: 'Mix', access: 'private' });
    if (newest) await newest.run('playlist rename', { playlist: 'First', name: 'Mix' });
    if (newest) await newest.run('star', { track: 'Song 0' });
    const member = guild.member();
    members.push(member);
    await importPlaylist(app, member, 'First', manyRows(3));
    await member.run('playlist share', { playlist: 'First', access: 'edit' });
    await member.run('star', { track: 'Song 0' });
  }

  const proxy = await proxyFor(app);
  const tablesRead = new Set();
  const isFirstReadOfTable = (request) => {
    const table = /SELECT JSON .*MAXWRITETIME.* FROM (\w*(?:playlist|star|trace|user)\w*)/.exec(request)?.[1];
    return Boolean(table && !tablesRead.has(table) && tablesRead.add(table));
  };
  const path = join(scratchFolder(), 'live.gz');
  let isWritten = false;
  proxy.stall(isFirstReadOfTable);
  const writing = writeBackup(
    { settings: app.settings, store: storeFor({ ...app.variables, ...proxy.variables }) },
    path,
  ).finally(() => {
    isWritten = true;
  });
  for (let rounds = 0; !isWritten; rounds++) {
    await expect.poll(() => isWritten || tablesRead.size > rounds).toBe(true);
    await round();
    proxy.release();
    proxy.stall(isFirstReadOfTable);
  }
  await writing;
  expect(tablesRead.size).toBeGreaterThanOrEqual(10);

  const { copy, there } = await restored(path, guild);
  const shared = [];
  let stars = 0;
  for (const member of members.map(there)) {
    const owned = await copy.store.playlists.ownedBy(member.id);
    for (const { id, shares } of owned) {
      expect(await titlesIn(member, id)).toEqual(['Song 0', 'Song 1', 'Song 2']);
      if (guild.id in shares) shared.push(id);
    }
    const user = await copy.store.db.first(statement('SELECT * FROM users WHERE username = ?', member.id));
    expect(user?.playlist_names ?? []).toEqual(owned.map(({ name }) => name));
    stars += (await copy.store.stars.ofMember(member.id)).length;
  }
  expect(shared.length).toBeGreaterThan(0);
  expect((await copy.store.playlists.sharedWith(guild.id)).map(({ id }) => id)).toEqual(shared);
  expect([...(await copy.store.stars.counts(guild.id)).values()][0] ?? 0).toBe(stars);
  for (const member of members) await deleteAccount(there(member));
  for (const { id } of members) expect(await placesHolding(copy, id)).toEqual([]);
  expect(rowsOf(await there(bob).run('playlist list'))).toEqual([]);
}, 120_000);

it('mends a backup that lacks the copies of what it holds, as one of the first release can', async () => {
  const { guild, admin, ann, bob } = await serverWith(app, manyRows(3));
  await makePlaylist(ann, 'Hers', ['Song 0']);
  await ann.run('playlist invite', { playlist: 'Hers', member: bob });
  await bob.run('playlist add', { playlist: 'Hers', track: 'Song 1' });
  await ann.run('playlist uninvite', { playlist: 'Hers', member: bob });
  await ann.run('playlist share', { playlist: 'Hers', access: 'view' });
  await ann.run('star', { track: 'Song 2' });
  const cyd = guild.member();
  await makePlaylist(cyd, 'Only entries', ['Song 0']);
  await without(app, 'Worker');
  await upload(admin, [['Waiting', 'In the queue']]);

  const path = join(scratchFolder(), 'torn.gz');
  await writeBackup(app, path);
  const { header, rows } = readBackup(path);
  const lost = ['playlist_owners', 'shared_playlists', 'member_traces', 'users', 'stars', 'open_imports'];
  const isKept = ({ table, values }) =>
    !lost.includes(table) &&
    !(table === 'blobs' && values.kind === 'playlist change') &&
    !(table === 'playlists' && values.username === cyd.id);
  const { copy, there } = await restored(saveBackup(path, { header, rows: rows.filter(isKept) }), guild);

  expect(await titlesIn(there(bob), 'Hers')).toEqual(['Song 0', 'Song 1']);
  expect(rowsOf(await there(bob).run('tracks hot'))).toEqual(['Song 2']);
  expect((await there(ann).run('register')).text).toContain('already registered');
  await expect.poll(async () => (await copy.store.catalogs.current(guild.id)).tracks).toBe(4);
  for (const member of [bob, cyd, ann]) {
    await deleteAccount(there(member));
    expect(await placesHolding(copy, member.id)).toEqual([]);
  }
});
