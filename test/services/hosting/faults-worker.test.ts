import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { statement } from '../../../src/data/cassandra/statement.ts';
import { ownKeyspace, useApp } from '../../support/app.ts';
import { csvFile, expectConsistent, importFile, manyRows, serverWith } from '../../support/catalog.ts';
import { isCommit, isRows, rowsAfter } from '../../support/hosting/cql-proxy.ts';
import {
  behindProxy,
  cleanRun,
  expectHalfWritten,
  expireLease,
  latestImport,
  outcomeIn,
  pendingChange,
  proxyFor,
  startRole,
  untilEnded,
  untilLogged,
  upload,
  without,
} from '../../support/hosting/faults.ts';

const app = useApp(ownKeyspace());

const BEFORE = manyRows(200);
/** Moves a hundred tracks to another genre, and adds two hundred. */
const ROWS = manyRows(300, { from: 100, genre: () => 'Jazz' });
const WAYS = [
  { way: 'in place', mode: 'merge', inPlace: true },
  { way: 'into a new catalogue', mode: 'replace', inPlace: false },
];

describe('a worker process that is writing', () => {
  async function halfWay({ mode, inPlace }) {
    const clean = await cleanRun(app, BEFORE, ROWS, { mode });
    const { guild, admin } = await serverWith(app, BEFORE);
    await without(app, 'Worker');
    const proxy = await proxyFor(app);
    proxy.stall(rowsAfter(20));
    const worker = await startRole(app, 'worker', proxy.variables);
    const reply = await upload(admin, ROWS, { mode });
    await proxy.untilStalled();
    await expectHalfWritten(app, guild, { inPlace, tracks: ROWS.length });
    return { clean, guild, proxy, worker, reply };
  }

  it('is killed, and the next ends as a clean run would', { timeout: 120_000 }, async () => {
    const { clean, guild, worker, reply } = await halfWay(WAYS[0]);
    await worker.stop('SIGKILL');
    await app.restartWorker();
    expect((await untilEnded(reply)).text).toContain('200 added, 100 updated');
    expect(await outcomeIn(app, guild)).toEqual(clean);
  });

  it('hands its job back on SIGTERM, with its lease and without using up a try', async () => {
    const { clean, guild, proxy, worker, reply } = await halfWay(WAYS[1]);
    const exited = worker.stop();
    await expect.poll(() => app.bot.queue.workers()).toBe(0);
    proxy.release();
    expect(await exited).toBe(0);
    expect(await latestImport(app, guild)).toMatchObject({ result: null, attempts: 0 });
    expect(await app.bot.queue.redis.llen(`${app.settings.CASSANDRA_KEYSPACE}:imports:active`)).toBe(0);
    expect(await app.bot.queue.depth()).toBe(1);
    await app.store.leases.hold(`catalog ${guild.id}`, 0, async () => {});
    await app.restartWorker();
    await untilEnded(reply);
    expect(await outcomeIn(app, guild)).toEqual(clean);
  });
});

it.each(WAYS)('a cancel while writing $way leaves the catalogue as it was', async ({ mode, inPlace }) => {
  const { guild, admin } = await serverWith(app, BEFORE);
  const before = await expectConsistent(app.store, guild.id);
  const proxy = await behindProxy(app, 'Worker');
  proxy.stall(rowsAfter(20));
  const reply = await upload(admin, ROWS, { mode });
  await proxy.untilStalled();
  await expectHalfWritten(app, guild, { inPlace, tracks: ROWS.length });
  await admin.run('catalog cancel');
  proxy.release();
  expect((await untilEnded(reply)).text).toContain('cancelled. The catalogue is as it was');
  expect(await expectConsistent(app.store, guild.id)).toEqual(before);
});

it('a commit whose answer was lost is reported as done, despite a cancel and five tries', async () => {
  const { guild, admin } = await serverWith(app, BEFORE);
  const proxy = await behindProxy(app, 'Worker');
  proxy.deafenAt(isCommit);
  const reply = await upload(admin, ROWS);
  await expect.poll(async () => (await app.store.catalogs.current(guild.id)).tracks).toBe(400);
  await proxy.outage(async () => {
    await untilLogged(app, 'An import was interrupted');
    const job = await latestImport(app, guild);
    expect(job.result).toBeNull();
    await app.store.jobs.saveProgress(job, 5, job.progress);
    await admin.run('catalog cancel');
    await expireLease(app, guild);
  });
  expect((await untilEnded(reply)).text).toMatch(/done\..*200 added, 100 updated/s);
  expect(await expectConsistent(app.store, guild.id)).toHaveLength(400);
});

it('an announcement that lands after its import has ended does not block hand edits', async () => {
  const { guild, admin } = await serverWith(app, BEFORE);
  const { id } = await latestImport(app, guild);
  const before = await app.store.catalogs.current(guild.id);
  const after = { ...before, catalogId: crypto.randomUUID(), version: before.version + 4 };
  const change = { id, kind: 'replace', before, after, inPlace: false, deletes: 0 };
  await app.store.catalogs.markPending(guild.id, change, null);
  expect(await pendingChange(app, guild)).toEqual(change);
  await admin.run('catalog add', { artist: 'New', title: 'One' });
  expect(await expectConsistent(app.store, guild.id)).toHaveLength(201);
});

it('a job that the queue delivers again is not reported again', async () => {
  const { guild, admin } = await serverWith(app);
  const reply = await untilEnded(await upload(admin, BEFORE));
  await expect.poll(() => app.bot.queue.depth()).toBe(0);
  const versions = reply.history.length;
  expect(await app.bot.queue.add(await latestImport(app, guild))).toBe(true);
  await expect.poll(() => app.bot.queue.depth()).toBe(0);
  expect(reply.history).toHaveLength(versions);
});

describe('imports at the same time', () => {
  it('in one server run one after the other, though there are two workers', async () => {
    const { guild, admin } = await serverWith(app);
    const proxy = await behindProxy(app, 'Worker');
    proxy.stall(isRows);
    const first = await upload(admin, BEFORE);
    await proxy.untilStalled();
    await startRole(app, 'worker');
    const second = await upload(admin, ROWS);
    const job = `${app.settings.CASSANDRA_KEYSPACE}:imports:${(await latestImport(app, guild)).id}`;
    const timesFetched = async () => Number(await app.bot.queue.redis.hget(job, 'ats'));
    await expect.poll(timesFetched).toBeGreaterThan(2);
    expect(await latestImport(app, guild)).toMatchObject({ progress: null, result: null });
    proxy.release();
    expect((await untilEnded(first)).text).toContain('200 added, 0 updated');
    expect((await untilEnded(second)).text).toContain('200 added, 100 updated');
    expect(await expectConsistent(app.store, guild.id)).toHaveLength(400);
  });

  it("leave room for another server's small one, however many are large", async () => {
    const large = Array(5000).fill(['Large', 'x'.repeat(450)]);
    const proxy = await behindProxy(app, 'Worker');
    proxy.stall((request) => isRows(request) && request.includes('Large'));
    const servers = await Promise.all(Array.from({ length: 4 }, () => serverWith(app)));
    const replies = await Promise.all(servers.map(({ admin }) => upload(admin, large)));
    await proxy.untilStalled();
    const small = await serverWith(app, BEFORE);
    for (const { guild } of servers) expect((await latestImport(app, guild)).result).toBeNull();
    proxy.release();
    for (const reply of replies) expect((await untilEnded(reply)).text).toContain('1 added');
    expect(await expectConsistent(app.store, small.guild.id)).toHaveLength(200);
  });

  const LARGE_FILE = csvFile(Array(5000).fill(['Packed', 'x'.repeat(450)])).data;
  const sending = (name, data) => async () => {
    const server = await serverWith(app);
    return { ...server, send: () => server.admin.run('catalog import', { file: { name, data } }) };
  };
  async function rebuilding() {
    const server = await serverWith(app, manyRows(3));
    // Only the stored total says how large a catalogue is, before it is read.
    const grow = statement('UPDATE catalogs SET track_count = 400000 WHERE guild_id = ?', server.guild.id);
    await app.store.db.write(grow);
    return { ...server, send: () => upload(server.admin, manyRows(7000, { from: 10 })) };
  }

  it.each([
    ['a small zip that unpacks to much', sending('a.zip', zipSync({ 'a.csv': Buffer.from(LARGE_FILE) }))],
    ['a small gzip that unpacks to much', sending('a.gz', gzipSync(LARGE_FILE))],
    ['a small merge that rebuilds a large catalogue', rebuilding],
  ])('keep %s waiting while another large one runs', async (_, prepare) => {
    const [first, second] = [await serverWith(app), await prepare()];
    const proxy = await behindProxy(app, 'Worker');
    proxy.stall((request) => isRows(request) && request.includes('Large'));
    await upload(first.admin, Array(5000).fill(['Large', 'x'.repeat(450)]));
    await proxy.untilStalled();
    const reply = await second.send();
    const job = `${app.settings.CASSANDRA_KEYSPACE}:imports:${(await latestImport(app, second.guild)).id}`;
    await expect.poll(async () => Number(await app.bot.queue.redis.hget(job, 'ats'))).toBeGreaterThan(2);
    expect(await latestImport(app, second.guild)).toMatchObject({ result: null, attempts: 0 });
    proxy.release();
    expect((await untilEnded(reply)).text).toContain(': done.');
  });
});

it('keeps a previewed file until the import after its own', async () => {
  const { guild, admin } = await serverWith(app);
  const preview = await untilEnded(await upload(admin, BEFORE, { preview: true }));
  const { id } = await latestImport(app, guild);
  const isStored = () => app.store.importFiles.hasUpload(id);
  await expect.poll(() => app.store.jobs.allOpen()).toEqual([]);
  expect(await isStored()).toBe(true);
  await (await preview.click('Import')).until(': done.');
  expect(await isStored()).toBe(true);
  await importFile(admin, csvFile([['Owls', 'Night']]));
  await expect.poll(isStored).toBe(false);
});
