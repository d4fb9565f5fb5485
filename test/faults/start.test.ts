import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { expect, it } from 'vitest';
import { identify, isRunning } from '../../src/local/processes.ts';
import { runningLocalServices } from '../../src/local/services.ts';
import { PLAYGROUND_GUILD_ID } from '../../src/music/ids.ts';
import { packagePath } from '../../src/support/package.ts';
import { storeFor } from '../support/keyspace.ts';
import { runProgram, scratchFolder, startProgram } from '../support/program.ts';
import { keeperProcess, serviceProcess } from '../unit/local/helpers.ts';

/** Leads a process group, as a terminal's job does. */
async function start(home) {
  const program = startProgram([], { PLAYLIST_HOME: home }, { detached: true });
  const [url] = await program.until(/http:\/\/127\S+/, 200_000);
  async function run(command, values = {}) {
    const body = JSON.stringify({ memberId: '', place: 'server', action: { kind: 'run', command, values } });
    return (await fetch(`${url}/chat/actions`, { method: 'POST', body })).text();
  }
  return { program, url, run };
}

function workerOf({ pid }) {
  const processes = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,args=']).toString();
  const [, worker] = new RegExp(`^ *(\\d+) +${pid} .*main\\.js worker$`, 'm').exec(processes) ?? [];
  return worker && identify(Number(worker));
}

const processesOf = (program, home) => [
  workerOf(program),
  keeperProcess(home),
  ...['cassandra', 'redis'].map((name) => serviceProcess(home, name)),
];

async function importsIn(home) {
  const { jobs, db } = storeFor(await runningLocalServices(home));
  return jobs.history(PLAYGROUND_GUILD_ID).finally(() => db.close());
}

it('runs everything from nothing, and keeps its data through kills', async () => {
  const home = join(scratchFolder(), 'home');
  const first = await start(home);
  expect(first.program.stderr).toMatch(/Starting Cassandra.*Importing the sample.*Scanning the sample/s);
  await expect.poll(() => first.run('artists', { letter: 'A' })).toContain('ABBA');
  const [music, sample, ...others] = await importsIn(home);
  expect([music.result, sample.result, others]).toMatchObject([
    { status: 'imported', findings: { counts: { rejected: 0 } } },
    { status: 'imported', findings: { counts: { rejected: 0 } } },
    [],
  ]);
  const redis = new Redis((await runningLocalServices(home)).REDIS_URL);
  const events = await redis.xrange('playlist:imports:events', '-', '+').finally(() => redis.disconnect());
  expect(events.flat(2), 'the sample went through the queue').toContain(sample.id);

  for (const PLAYGROUND_PORT of ['0', new URL(first.url).port]) {
    expect(await runProgram([], { PLAYLIST_HOME: home, PLAYGROUND_PORT }), 'a second copy').toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^playlist-bot is already running.*PLAYLIST_HOME.*\n$/),
    });
  }

  const worker = workerOf(first.program);
  process.kill(worker.pid, 'SIGKILL');
  await first.program.until(/started again.*The worker is ready/s);
  expect(workerOf(first.program).pid).not.toBe(worker.pid);
  await first.run('catalog clear');
  await expect
    .poll(async () => (await importsIn(home)).map(({ result }) => result?.status))
    .toEqual(['cleared', 'imported', 'imported']);

  expect(await first.run('playlist create', { name: 'Survivor' })).toContain('Survivor');
  const killed = processesOf(first.program, home);
  process.kill(serviceProcess(home, 'cassandra').pid, 'SIGKILL');
  await first.program.stop('SIGKILL');
  await expect.poll(() => killed.filter(isRunning)).toEqual([]);

  const second = await start(home);
  expect(await second.run('playlist list')).toContain('Survivor');
  expect(await importsIn(home), 'the samples do not come again').toHaveLength(3);

  const interrupted = processesOf(second.program, home);
  expect(interrupted.filter(isRunning)).toHaveLength(4);
  process.kill(-second.program.pid, 'SIGINT');
  expect(await second.program.exited).toBe(0);
  expect(interrupted.filter(isRunning)).toEqual([]);

  const alone = await runProgram(
    ['import', packagePath('data/sample-catalog.csv'), '--guild', '1', '--json'],
    { PLAYLIST_HOME: home },
  );
  expect([alone.code, JSON.parse(alone.stdout).added]).toEqual([0, sample.result.findings.counts.added]);
  expect(await runningLocalServices(home), 'another subcommand starts them only for a while').toBeNull();
});

it('stops what it has started on a Ctrl-C while Cassandra is starting', async () => {
  const home = join(scratchFolder(), 'home');
  const program = startProgram([], { PLAYLIST_HOME: home }, { detached: true });
  await expect.poll(() => existsSync(join(home, 'cassandra/process.json'))).toBe(true);
  const started = [keeperProcess(home), serviceProcess(home, 'cassandra')];
  process.kill(-program.pid, 'SIGINT');
  expect(await program.exited).toBe(0);
  await expect.poll(() => started.filter(isRunning)).toEqual([]);
});

it('names the remedy when no Java works', async () => {
  // Java is also looked for outside PATH, so each one is made to fail.
  const { code, stderr } = await runProgram([], { JAVA_TOOL_OPTIONS: '-XX:+NoSuchOption' });
  expect([code, stderr.trimEnd().split('\n').at(-1)]).toEqual([
    1,
    expect.stringMatching(/no Java was found.*apt install/),
  ]);
});

it('names the remedy when Maven is missing', async () => {
  const empty = scratchFolder();
  const { code, stderr } = await runProgram([], { PATH: empty, HOME: empty, XDG_CACHE_HOME: empty });
  expect([code, stderr.trimEnd().split('\n').at(-1)]).toEqual([
    1,
    expect.stringMatching(/no `mvn` on PATH.*apt install/),
  ]);
});
