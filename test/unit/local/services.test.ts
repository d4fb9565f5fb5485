import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, test } from 'vitest';
import { isRunning } from '../../../src/local/processes.ts';
import { redisProgram } from '../../../src/local/redis.ts';
import {
  borrowLocalServices,
  homeFolder,
  ownLocalServices,
  runningLocalServices,
} from '../../../src/local/services.ts';
import { askRedis, keeperProcess, scratchFolder, serviceProcess, spawnOwner, started } from './helpers.ts';

const PATIENTLY = { timeout: 20_000 };

function onlyRedis() {
  const messages = [];
  const onProgress = (message) => messages.push(message);
  return { home: scratchFolder(), cassandra: false, redis: true, onProgress, messages };
}

beforeAll(() => redisProgram({}), 300_000);

test('the home is PLAYLIST_HOME, else a folder named for the program', () => {
  expect(homeFolder({ PLAYLIST_HOME: 'here' })).toBe(resolve('here'));
  expect(homeFolder({})).toMatch(/playlist-bot/);
});

test('nothing starts when nothing is wanted', async () => {
  const wanted = { ...onlyRedis(), redis: false };
  expect((await ownLocalServices(wanted)).variables).toEqual({});
  expect(await runningLocalServices(wanted.home)).toBeNull();
});

test('users that start together share the services, which run until the last one stops', async () => {
  const wanted = onlyRedis();
  const [first, owner, last] = await Promise.all(
    [borrowLocalServices, ownLocalServices, borrowLocalServices].map((take) => started(take(wanted))),
  );
  expect(Object.keys(first.variables)).toEqual(['REDIS_URL']);
  expect([owner.variables, last.variables]).toEqual([first.variables, first.variables]);
  await first.stop();
  await owner.stop();
  expect(await askRedis(last.variables.REDIS_URL, 'ping')).toBe('PONG');
  expect(await runningLocalServices(wanted.home)).toEqual(last.variables);
  await last.stop();
  expect(isRunning(serviceProcess(wanted.home, 'redis'))).toBe(false);
  expect(await runningLocalServices(wanted.home)).toBeNull();
});

test('a second start on one home is refused, and the first goes on', async () => {
  const wanted = onlyRedis();
  const { variables } = await started(ownLocalServices(wanted));
  await expect(ownLocalServices(wanted)).rejects.toMatchObject({
    name: 'Refusal',
    message: expect.stringMatching(`already running .* process ${process.pid}.*PLAYLIST_HOME`),
  });
  expect(await askRedis(variables.REDIS_URL, 'ping')).toBe('PONG');
});

test('Ctrl-C leaves the services to their owner; after kill -9 the next start has the data', async () => {
  const wanted = onlyRedis();
  const { child, exited, variables } = await spawnOwner(wanted);
  const redis = serviceProcess(wanted.home, 'redis');
  process.kill(-child.pid, 'SIGINT');
  await once(child, 'message');
  await sleep(300);
  await askRedis(variables.REDIS_URL, 'set', 'song', 'Waterloo');
  expect(isRunning(redis)).toBe(true);

  process.kill(-child.pid, 'SIGKILL');
  await exited;
  const next = await started(ownLocalServices(wanted));
  expect(await askRedis(next.variables.REDIS_URL, 'get', 'song')).toBe('Waterloo');
});

test('nothing lingers after the owner is killed', async () => {
  const wanted = onlyRedis();
  const { child } = await spawnOwner(wanted);
  const processes = [keeperProcess(wanted.home), serviceProcess(wanted.home, 'redis')];
  expect(processes.map(isRunning)).toEqual([true, true]);
  child.kill('SIGKILL');
  await expect.poll(() => processes.some(isRunning), PATIENTLY).toBe(false);
});

test.each([
  ['Redis', (home) => serviceProcess(home, 'redis')],
  ['the keeper', keeperProcess],
])('when %s dies, Redis comes back on its port, and the owner is told', async (_, victim) => {
  const wanted = onlyRedis();
  const { variables } = await started(ownLocalServices(wanted));
  await askRedis(variables.REDIS_URL, 'set', 'song', 'Waterloo');
  process.kill(victim(wanted.home).pid, 'SIGKILL');
  await expect.poll(() => wanted.messages.join(), PATIENTLY).toMatch(/stopped unexpectedly.*running again/);
  expect(await askRedis(variables.REDIS_URL, 'get', 'song')).toBe('Waterloo');
});

test('Ctrl-C while starting stops what was started', async () => {
  const wanted = onlyRedis();
  const interrupt = new AbortController();
  const starting = ownLocalServices({
    ...wanted,
    signal: interrupt.signal,
    onProgress: () => interrupt.abort(),
  });
  await expect(starting).rejects.toMatchObject({ name: 'AbortError' });
  expect(isRunning(serviceProcess(wanted.home, 'redis'))).toBe(false);
});

test('a home that cannot be written to is refused with the remedy', async () => {
  const wanted = onlyRedis();
  const home = join(wanted.home, 'a file');
  writeFileSync(home, '');
  await expect(ownLocalServices({ ...wanted, home })).rejects.toThrow(
    /cannot be kept in .*Set PLAYLIST_HOME/,
  );
});
