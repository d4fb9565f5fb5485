import { expect, it, onTestFinished } from 'vitest';
import { startRedis } from '../../../src/local/redis.ts';
import { ownKeyspace, useApp } from '../../support/app.ts';
import { expectConsistent, manyRows, serverWith } from '../../support/catalog.ts';
import { rowsAfter } from '../../support/hosting/cql-proxy.ts';
import {
  expectHalfWritten,
  latestImport,
  proxyFor,
  untilEnded,
  upload,
} from '../../support/hosting/faults.ts';
import { scratchFolder } from '../../support/program.ts';
import { makePlaylist, titlesIn } from '../../support/replies.ts';

const app = useApp(ownKeyspace());

/** Each has a folder of its own, so one on the same port comes back empty. */
async function emptyRedis(port) {
  const redis = await startRedis({ folder: scratchFolder(), port });
  onTestFinished(() => redis.kill());
  return { ...redis, variables: { REDIS_URL: `redis://127.0.0.1:${redis.port}` } };
}

it('with Redis down from the start, members are served and an upload waits for it', async () => {
  const { guild, admin, ann } = await serverWith(app, manyRows(10));
  const redis = await emptyRedis();
  await redis.kill();
  await Promise.all([app.restartBot(redis.variables), app.restartWorker(redis.variables)]);

  await makePlaylist(ann, 'Mix', ['Song 3']);
  expect(await titlesIn(ann, 'Mix')).toEqual(['Song 3']);
  const reply = await upload(admin, manyRows(30));
  expect(reply.text).toContain('The queue is down just now. This is stored');
  expect((await admin.run('catalog status')).text).toContain('The queue is down');

  await emptyRedis(redis.port);
  expect((await untilEnded(reply)).text).toContain('20 added');
  expect(await expectConsistent(app.store, guild.id)).toHaveLength(30);
  await expect.poll(() => app.bot.queue.workers()).toBe(1);
  await app.worker.stop();
  await expect.poll(() => app.bot.queue.workers()).toBe(0);
});

it('Redis is killed under a running and a waiting import and comes back empty: each is done once', async () => {
  const [redis, proxy] = await Promise.all([emptyRedis(), proxyFor(app)]);
  await app.restartBot(redis.variables);
  await app.restartWorker({ ...redis.variables, ...proxy.variables });
  const { guild, admin } = await serverWith(app);
  proxy.stall(rowsAfter(20));
  const running = await upload(admin, manyRows(300));
  await proxy.untilStalled();
  await expectHalfWritten(app, guild, { inPlace: false, tracks: 300 });
  const waiting = await upload(admin, manyRows(350));
  await expect.poll(() => app.bot.queue.depth()).toBe(2);

  await redis.kill();
  await emptyRedis(redis.port);
  expect((await latestImport(app, guild)).result).toBeNull();
  proxy.release();
  expect((await untilEnded(running)).text).toContain('300 added');
  expect((await untilEnded(waiting)).text).toContain('50 added, 0 updated, 300 unchanged');
  await expect.poll(() => app.bot.queue.depth()).toBe(0);
  expect(running.history.filter((text) => text.includes(': done.'))).toHaveLength(1);
  expect(await expectConsistent(app.store, guild.id)).toHaveLength(350);
  await app.worker.stop();
});
