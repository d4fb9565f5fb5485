import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { identify, isRunning } from '../../../src/local/processes.ts';
import { writeRecord } from '../../../src/local/records.ts';
import { redisProgram, startRedis } from '../../../src/local/redis.ts';
import { askRedis, occupy, scratchFolder, started } from './helpers.ts';

const urlOf = ({ port }) => `redis://127.0.0.1:${port}`;

beforeAll(() => redisProgram({}), 300_000);

test('Redis listens on loopback, never evicts, and keeps its data and port through kill -9', async () => {
  const folder = scratchFolder();
  const first = await started(startRedis({ folder }));
  const setting = async (name) => Object.values(await askRedis(urlOf(first), 'config', 'get', name)).at(-1);
  expect([await setting('bind'), await setting('maxmemory-policy')]).toEqual(['127.0.0.1', 'noeviction']);
  await askRedis(urlOf(first), 'set', 'song', 'Waterloo');
  await first.kill();
  await started(startRedis({ folder }));
  expect(await askRedis(urlOf(first), 'get', 'song')).toBe('Waterloo');
});

test('a recorded port that another program took is replaced, but a demanded one is refused', async () => {
  const folder = scratchFolder();
  const { port, stop } = await startRedis({ folder });
  await stop();
  await occupy(port);
  await expect(startRedis({ folder, port })).rejects.toThrow(
    `Port ${port} of 127.0.0.1, which Redis needs, is busy`,
  );
  expect((await started(startRedis({ folder }))).port).not.toBe(port);
});

test('a folder in use is refused', async () => {
  const folder = scratchFolder();
  await started(startRedis({ folder }));
  await expect(startRedis({ folder })).rejects.toThrow('Redis already runs on');
});

test('a service that dies while starting is refused in its own words, with its log', async () => {
  await expect(startRedis({ folder: scratchFolder(), args: ['--no-such-setting', '1'] })).rejects.toThrow(
    /Redis stopped while starting \(exit code 1\).*no-such-setting.*output\.log/s,
  );
});

test.each([
  ['an orphan on the folder is killed', {}, false],
  ['a process that only has the id of a former service is left alone', { born: 'long ago' }, true],
])('%s', async (_, difference, survives) => {
  const folder = scratchFolder();
  const child = spawn('sleep', ['60']);
  onTestFinished(() => void child.kill());
  const sleeper = identify(child.pid);
  const owner = { pid: process.pid, born: 'long ago' };
  writeRecord(join(folder, 'process.json'), { service: { ...sleeper, ...difference }, owner });
  await started(startRedis({ folder }));
  expect(isRunning(sleeper)).toBe(survives);
});
