import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { ownKeyspace, useApp } from '../support/app.ts';
import { csvFile, expectConsistent, importFile, manyRows, serverWith } from '../support/catalog.ts';
import { isRows, rowsAfter } from '../support/hosting/cql-proxy.ts';
import {
  cleanRun,
  expectHalfWritten,
  latestImport,
  outcomeIn,
  pendingChange,
  proxyFor,
  startRole,
  untilEnded,
  upload,
  without,
} from '../support/hosting/faults.ts';
import { writeSilence } from '../support/playback/music-folder.ts';
import { scratchFolder } from '../support/program.ts';

const app = useApp(ownKeyspace());

const A_MINUTE = 60_000;
const BEFORE = manyRows(2000);
const ROWS = manyRows(3000, { from: 1000, genre: (n) => `Genre ${n % 7}` });

/** Starts a worker process, and resolves once it is stuck at the first request that matches. */
async function stuckWorker(matches, variables = {}) {
  const proxy = await proxyFor(app);
  proxy.stall(matches);
  const worker = await startRole(app, 'worker', { ...proxy.variables, ...variables });
  await proxy.untilStalled();
  return { ...worker, proxy, kill: () => worker.stop('SIGKILL') };
}

async function finish(reply, variables = {}) {
  await startRole(app, 'worker', variables);
  return (await untilEnded(reply, A_MINUTE)).text;
}

function rowsAfterCheckpoint() {
  let isPast = false;
  const isLate = rowsAfter(10);
  return (request) => {
    isPast ||= !isRows(request) && /"written":[1-9]/.test(request.toString());
    return isPast && isLate(request);
  };
}

it('killed while reading, while writing and after a checkpoint, an import ends as a clean run does', async () => {
  const tracks = manyRows(55_000, { genre: (n) => `Genre ${n % 7}` });
  const rows = [...tracks, tracks[0], ['No title']];
  const clean = await cleanRun(app, [], rows);
  const { guild, admin } = await serverWith(app);
  await without(app, 'Worker');
  const reply = await upload(admin, rows);

  await (await stuckWorker((request) => request.includes('upload'))).kill();
  expect(await latestImport(app, guild)).toMatchObject({ attempts: 1, progress: { stage: 'reading' } });
  await (await stuckWorker(rowsAfter(100))).kill();
  await expectHalfWritten(app, guild, { inPlace: false, tracks: tracks.length });
  expect(await latestImport(app, guild)).toMatchObject({ attempts: 2, progress: { written: 0 } });
  await (await stuckWorker(rowsAfterCheckpoint())).kill();
  await expectHalfWritten(app, guild, { inPlace: false, tracks: tracks.length });
  expect((await latestImport(app, guild)).progress.written).toBeGreaterThan(0);

  expect(await finish(reply)).toContain('55,000 added, 0 updated, 0 unchanged, 1 repeated, 1 rejected');
  expect(await outcomeIn(app, guild)).toEqual(clean);
}, 600_000);

it('killed in a replace, members see the old catalogue until the next worker has finished it', async () => {
  const clean = await cleanRun(app, BEFORE, ROWS, { mode: 'replace' });
  const { guild, admin, ann } = await serverWith(app, BEFORE);
  await without(app, 'Worker');
  const reply = await upload(admin, ROWS, { mode: 'replace' });
  await (await stuckWorker(rowsAfter(40))).kill();
  await expectHalfWritten(app, guild, { inPlace: false, tracks: ROWS.length });
  expect((await ann.run('tracks genre', { genre: 'Rock' })).text).toContain('2,000 tracks');

  expect(await finish(reply)).toContain('1,000 tracks not in the file: removed');
  expect(await outcomeIn(app, guild)).toEqual(clean);
});

it('killed in an undo, the catalogue still goes back to what it was', async () => {
  const { guild, admin } = await serverWith(app, BEFORE);
  const before = await expectConsistent(app.store, guild.id);
  await importFile(admin, csvFile(ROWS));
  await without(app, 'Worker');
  const reply = await admin.run('catalog undo');
  await (await stuckWorker(rowsAfter(20))).kill();
  await expectHalfWritten(app, guild, { inPlace: true, tracks: 1000 });

  expect(await finish(reply)).toContain('Undone');
  expect(await expectConsistent(app.store, guild.id)).toEqual(before);
});

it('a job that dies five times without progress fails with the reason, is reversed and blocks nothing', async () => {
  const { guild, admin } = await serverWith(app, BEFORE);
  await without(app, 'Worker');
  const doomed = await upload(admin, ROWS);
  const next = await upload(admin, BEFORE);
  for (let deaths = 1; deaths <= 5; deaths++) {
    await (await stuckWorker(rowsAfter(20))).kill();
    expect((await app.store.jobs.unfinished(guild.id))[0].attempts).toBe(deaths);
  }
  await expectHalfWritten(app, guild, { inPlace: true, tracks: ROWS.length });

  expect(await finish(doomed)).toMatch(/failed\. The catalogue is as it was.*5 times.*killed/s);
  expect((await untilEnded(next)).text).toContain('0 added, 0 updated, 2,000 unchanged');
  expect(await expectConsistent(app.store, guild.id)).toHaveLength(2000);
});

it('a worker that stood still past its lease spoils neither the catalogue nor the result', async () => {
  const { guild, admin } = await serverWith(app, BEFORE);
  await without(app, 'Worker');
  const reply = await upload(admin, ROWS);
  const frozen = await stuckWorker(rowsAfter(20));
  process.kill(frozen.pid, 'SIGSTOP');
  onTestFinished(frozen.kill);
  await expectHalfWritten(app, guild, { inPlace: true, tracks: ROWS.length });
  await finish(reply);
  const finished = await outcomeIn(app, guild);

  // A cancel that came just too late, which the sleeper must not act on.
  await app.store.jobs.requestCancel(await latestImport(app, guild));
  frozen.proxy.release();
  process.kill(frozen.pid, 'SIGCONT');
  await frozen.until(/The lease catalog \d+ ran out/);
  await frozen.stop();
  expect(await outcomeIn(app, guild)).toEqual(finished);
  expect(reply.text).toContain(': done.');
});

it('a hand edit whose bot is killed half-way is finished by the worker', async () => {
  const { guild, admin } = await serverWith(app, manyRows(10));
  await without(app, 'Bot');
  const proxy = await proxyFor(app);
  const bot = await startRole(app, 'bot', proxy.variables);
  proxy.stall(rowsAfter(1));
  admin.run('catalog add', { artist: 'New', title: 'One' }).catch(() => 'The bot dies before it answers.');
  await proxy.untilStalled();
  await bot.stop('SIGKILL');
  await expectHalfWritten(app, guild, { inPlace: true, tracks: 1 });

  await startRole(app, 'worker');
  await expect.poll(() => pendingChange(app, guild), { timeout: A_MINUTE }).toBeNull();
  expect(await expectConsistent(app.store, guild.id)).toHaveLength(11);
});

it('killed while reading and while writing, a scan keeps what it has read and ends as a clean one does', async () => {
  const { guild, admin } = await serverWith(app);
  const library = { MUSIC_DIR: scratchFolder(), LIBRARY_GUILDS: guild.id };
  for (const [artist, title] of BEFORE)
    writeSilence(join(library.MUSIC_DIR, `${title}.wav`), { artist, title, seconds: 1 });
  await without(app, 'Worker');
  await app.restartBot(library);
  onTestFinished(() => app.restartBot());
  const reply = await admin.run('catalog scan');

  await (await stuckWorker((request) => request.includes('scanned files 3'), library)).kill();
  expect(await latestImport(app, guild)).toMatchObject({ attempts: 1, progress: { stage: 'reading' } });
  await (await stuckWorker(rowsAfter(10), library)).kill();
  await expectHalfWritten(app, guild, { inPlace: false, tracks: BEFORE.length });
  expect((await latestImport(app, guild)).progress.expected.findings.outline.summary).toContain('750 known');

  expect(await finish(reply, library)).toContain('2,000 files: 2,000 added');
  const tracks = await expectConsistent(app.store, guild.id);
  expect(tracks.filter(({ title, audio }) => audio === `file:${title}.wav`)).toHaveLength(2000);
});
