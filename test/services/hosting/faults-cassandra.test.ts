import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { statement } from '../../../src/data/cassandra/statement.ts';
import { openStore } from '../../../src/data/store.ts';
import { parseSettings } from '../../../src/support/settings.ts';
import { ownKeyspace, useApp } from '../../support/app.ts';
import { expectConsistent, manyRows, serverWith } from '../../support/catalog.ts';
import { isRows, rowsAfter } from '../../support/hosting/cql-proxy.ts';
import {
  behindProxy,
  expectHalfWritten,
  expireLease,
  OUTAGE,
  proxyFor,
  startRole,
  upload,
  without,
} from '../../support/hosting/faults.ts';
import { makePlaylist, rowsOf, titlesIn } from '../../support/replies.ts';

const app = useApp(ownKeyspace());

let server;
beforeAll(async () => {
  server = await serverWith(app, manyRows(30));
});

it('when the database answers after 4 s, everything is acknowledged in time and then answered', async () => {
  const { admin, ann } = server;
  const proxy = await behindProxy(app, 'Bot');
  const page = await ann.run('tracks genre', { genre: 'Rock' });
  const firstRows = rowsOf(page);

  proxy.hold(4000);
  const [command, click, choices, form] = await Promise.all([
    ann.run('genres'),
    page.click('Next'),
    ann.suggest('tracks info', 'track', 'song'),
    admin.run('catalog edit', { track: 'Song 17' }),
  ]);
  expect([command.deferred, click.deferred, form.deferred]).toEqual([true, true, true]);
  expect(rowsOf(command)).toEqual(['Rock']);
  expect(rowsOf(page)).toHaveLength(10);
  expect(rowsOf(page)).not.toContain(firstRows[0]);
  expect(choices).toEqual([]);
  // A form cannot follow a deferral, so a button opens it.
  expect(form.text).toContain('Ready to edit');
  const { modal } = await form.click(form.buttons[0].label);
  expect(modal.fields.map(({ value }) => value)).toContain('Song 17');
});

it('when the database is unreachable, commands say so, and then work again without a restart', async () => {
  const { admin, bob } = server;
  const proxy = await behindProxy(app, 'Bot');
  const page = await bob.run('tracks genre', { genre: 'Rock' });
  await proxy.outage(async () => {
    const replies = await Promise.all([
      ...['register', 'genres', 'artists', 'stats', 'playlist list'].map((command) => bob.run(command)),
      bob.run('playlist create', { name: 'Mix' }),
      bob.run('star', { track: 'Song 1' }),
      page.click('Next'),
      admin.run('catalog add', { artist: 'New', title: 'One' }),
      upload(admin, manyRows(5)),
    ]);
    for (const reply of replies) expect(reply.text).toMatch(OUTAGE);
    expect(await bob.suggest('tracks info', 'track', 'song')).toEqual([]);
    expect((await bob.run('help')).text).toContain('/playlist');
  });
  await expect
    .poll(async () => (await bob.run('playlist create', { name: 'Mix' })).text)
    .toContain('Created');
});

it('a write whose answer was lost is not said to have failed, and is stored once', async () => {
  const member = server.guild.member();
  await makePlaylist(member, 'Mix');
  const [playlist] = await app.store.playlists.ownedBy(member.id);
  const proxy = await behindProxy(app, 'Bot');
  proxy.deafenAt(isRows);
  const adding = member.run('playlist add', { track: 'Song 17' });
  await expect.poll(() => app.store.entries.all(playlist)).toHaveLength(1);
  await proxy.outage(async () => expect((await adding).text).toMatch(OUTAGE));
  await expect.poll(() => titlesIn(member, 'Mix')).toEqual(['Song 17']);
});

it('a hand edit that an outage cuts short is finished by the next one', async () => {
  const { guild, admin } = await serverWith(app, manyRows(10));
  const proxy = await behindProxy(app, 'Bot');
  proxy.stall(rowsAfter(1));
  const adding = admin.run('catalog add', { artist: 'New', title: 'One' });
  await proxy.untilStalled();
  await expectHalfWritten(app, guild, { inPlace: true, tracks: 1 });
  await proxy.outage(async () => {
    expect((await adding).text).toMatch(OUTAGE);
    await expireLease(app, guild);
    proxy.release();
  });
  const addAnother = async () => (await admin.run('catalog add', { artist: 'New', title: 'Two' })).text;
  await expect.poll(addAnother).toContain('Added');
  expect(await expectConsistent(app.store, guild.id)).toHaveLength(12);
});

it('a bot that gets SIGTERM finishes the replies under way', async () => {
  const member = server.guild.member();
  await makePlaylist(member, 'Mix');
  await without(app, 'Bot');
  const proxy = await proxyFor(app);
  const bot = await startRole(app, 'bot', proxy.variables);
  proxy.stall(isRows);
  const adding = member.run('playlist add', { track: 'Song 17' });
  await proxy.untilStalled();
  const exited = bot.stop();
  await app.discord.botOffline();
  const [playlist] = await app.store.playlists.ownedBy(member.id);
  expect(await app.store.entries.all(playlist)).toEqual([]);
  proxy.release();
  expect((await adding).text).toContain('Added');
  expect(await exited).toBe(0);
  expect(await app.store.entries.all(playlist)).toHaveLength(1);
});

it('more requests at once than a connection takes wait their turn', async () => {
  const proxy = await proxyFor(app);
  const { db } = openStore(parseSettings({ ...app.variables, ...proxy.variables }));
  onTestFinished(() => db.close());
  const ask = () => db.first(statement('SELECT name FROM leases WHERE name = ?', 'none'));
  await ask();
  proxy.hold(1500);
  expect(await Promise.all(Array.from({ length: 2100 }, ask))).toEqual(Array(2100).fill(null));
});
