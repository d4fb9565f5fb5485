import { expect, it, onTestFinished } from 'vitest';
import { clusterInfo } from '../../src/data/cassandra/cluster.ts';
import { openStore } from '../../src/data/store.ts';
import { startCassandra } from '../../src/local/cassandra.ts';
import { startRedis } from '../../src/local/redis.ts';
import { parseSettings } from '../../src/support/settings.ts';
import { ownKeyspace, startApp, useApp } from '../support/app.ts';
import { csvFile, expectConsistent, manyRows, serverWith } from '../support/catalog.ts';
import { isRows, rowsAfter } from '../support/hosting/cql-proxy.ts';
import {
  behindProxy,
  expectHalfWritten,
  latestImport,
  OUTAGE,
  OWN_CASSANDRA,
  proxyFor,
  startRole,
  untilEnded,
  upload,
} from '../support/hosting/faults.ts';
import { scratchFolder } from '../support/program.ts';
import { makePlaylist, titlesIn } from '../support/replies.ts';

const app = useApp(ownKeyspace());

it('the only Cassandra is killed in an import: bot and worker go on by themselves when it is back', async () => {
  const folder = scratchFolder();
  let cassandra = await startCassandra({ folder });
  onTestFinished(() => cassandra.kill());
  const own = await startApp({ ...OWN_CASSANDRA, CASSANDRA_CONTACT_POINTS: `127.0.0.1:${cassandra.port}` });
  onTestFinished(() => own.close());
  const { guild, admin, ann } = await serverWith(own, manyRows(200));
  await makePlaylist(ann, 'Mix', ['Song 117']);
  const proxy = await proxyFor(own);
  await Promise.all([own.bot.stop(), own.worker.stop()]);
  const roles = await Promise.all([startRole(own, 'bot'), startRole(own, 'worker', proxy.variables)]);
  await titlesIn(ann, 'Mix');
  proxy.stall(rowsAfter(20));
  const reply = await upload(admin, manyRows(500));
  await proxy.untilStalled();
  await expectHalfWritten(own, guild, { inPlace: true, tracks: 300 });

  await cassandra.kill();
  proxy.release();
  expect((await ann.run('playlist show', { playlist: 'Mix' })).text).toMatch(OUTAGE);
  expect((await admin.run('catalog status')).text).toMatch(OUTAGE);
  cassandra = await startCassandra({ folder, port: cassandra.port });

  expect((await untilEnded(reply)).text).toContain('300 added, 0 updated, 200 unchanged');
  await expect.poll(() => titlesIn(ann, 'Mix')).toEqual(['Song 117']);
  expect(await expectConsistent(own.store, guild.id)).toHaveLength(500);
  expect(own.discord.violations).toEqual([]);
  for (const role of roles) expect(role.stderr).not.toContain('"level":50');
});

it('a Cassandra that takes requests and never answers, and a download that stalls, are given up on', async () => {
  const { guild, admin, ann } = await serverWith(app, manyRows(10));
  const proxy = await behindProxy(app, 'Bot');
  const file = { ...csvFile(manyRows(20)), fault: 'stall' };
  const before = await latestImport(app, guild);
  expect((await admin.run('catalog import', { file })).text).toContain('the download stalled');
  expect(await latestImport(app, guild)).toEqual(before);

  // It stops answering while the hand edit holds the lease, whose release must not be waited for.
  let isSilent = false;
  proxy.stall((request) => {
    isSilent ||= isRows(request);
    return isSilent;
  });
  const patience = { timeout: 40_000 };
  const editing = admin.run('catalog add', { artist: 'New', title: 'One' }, patience);
  await proxy.untilStalled();
  for (const reply of await Promise.all([editing, ann.run('genres', {}, patience)]))
    expect(reply.text).toMatch(OUTAGE);
  proxy.release();
  expect((await ann.run('genres')).text).toContain('Rock');
  await admin.run('catalog add', { artist: 'New', title: 'Two' });
  expect(await expectConsistent(app.store, guild.id)).toHaveLength(12);
});

it("repeated outages do not multiply the driver's connections", async () => {
  const OUTAGES = 5;
  const proxy = await proxyFor(app);
  const { db } = openStore(parseSettings({ ...app.variables, ...proxy.variables }));
  onTestFinished(() => db.close());
  await clusterInfo(db);
  for (let outage = 0; outage < OUTAGES; outage++) {
    await proxy.outage(() => expect(clusterInfo(db)).rejects.toThrow('not answering'));
    await expect.poll(() => clusterInfo(db)).toHaveProperty('version');
    await expect.poll(() => db.client.controlConnection.connection).toBeTruthy();
  }
  expect(proxy.connections()).toBeLessThanOrEqual(OUTAGES + 1);
});

it('a worker process starts and stops without Redis, and works once Redis is there', async () => {
  const folder = scratchFolder();
  let redis = await startRedis({ folder });
  onTestFinished(() => redis.kill());
  await redis.kill();
  const own = await startApp({ REDIS_URL: `redis://127.0.0.1:${redis.port}` });
  onTestFinished(() => own.close());
  await own.worker.stop();
  const { guild, admin } = await serverWith(own);
  const reply = await upload(admin, manyRows(20));
  expect(await (await startRole(own, 'worker')).stop()).toBe(0);

  const worker = await startRole(own, 'worker');
  redis = await startRedis({ folder, port: redis.port });
  expect((await untilEnded(reply)).text).toContain('20 added');
  await redis.kill();
  await worker.until(/(Redis does not answer.*){2}/s);
  expect(await worker.stop()).toBe(0);
  expect(await expectConsistent(own.store, guild.id)).toHaveLength(20);
});
