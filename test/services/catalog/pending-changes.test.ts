import { describe, expect, it } from 'vitest';
import { ListingCounter } from '../../../src/actions/catalog/counts/listing-counter.ts';
import { statement } from '../../../src/data/cassandra/statement.ts';
import { CURRENT_LAYOUT } from '../../../src/music/catalog-layout.ts';
import { derivedTrackId, localInteractionId, timeUuidOf } from '../../../src/music/ids.ts';
import { withAllFields } from '../../../src/music/tracks/track.ts';
import { ownKeyspace, useApp } from '../../support/app.ts';
import { csvFile, expectConsistent, importFile, manyRows, serverWith } from '../../support/catalog.ts';
import { isCommit } from '../../support/hosting/cql-proxy.ts';
import {
  cleanRun,
  expireLease,
  latestImport,
  outcomeIn,
  pendingChange,
  proxyFor,
  startRole,
  untilEnded,
  upload,
  without,
} from '../../support/hosting/faults.ts';

const app = useApp({ ...ownKeyspace(), MAX_FIELD_LENGTH: '2000' });

describe('a half-built catalogue', () => {
  const SHORTER = { MAX_FIELD_LENGTH: '20' };
  const ROWS = manyRows(60).map(([artist, title], n) => [artist, n % 6 ? title : title.padEnd(30, '!')]);

  /** Kills a worker that has stored every row of the file, just before it commits. */
  async function killedBeforeCommit(before, rows, options) {
    const { guild, admin } = await serverWith(app, before);
    await without(app, 'Worker');
    const proxy = await proxyFor(app);
    proxy.stall(isCommit);
    const worker = await startRole(app, 'worker', proxy.variables);
    const reply = await upload(admin, rows, options);
    await proxy.untilStalled();
    await worker.stop('SIGKILL');
    await expireLease(app, guild);
    const job = await latestImport(app, guild);
    // Spares the wait for the dead worker's hold on the job, too.
    await app.bot.queue.redis.del(`${app.settings.CASSANDRA_KEYSPACE}:imports:${job.id}:lock`);
    expect(job.progress.written).toBe(rows.length);
    return { guild, reply, pending: await pendingChange(app, guild) };
  }

  it('is begun again if the next worker reads the file differently', async () => {
    await app.restartWorker(SHORTER);
    const clean = await cleanRun(app, [], ROWS);
    const { guild, reply } = await killedBeforeCommit([], ROWS);
    await app.restartWorker(SHORTER);
    expect((await untilEnded(reply)).text).toMatch(/has 50 tracks.*50 added.*10 rejected/s);
    expect(await outcomeIn(app, guild)).toEqual(clean);
  });

  it('is dropped if the file now changes nothing', async () => {
    const short = ROWS.filter((_, n) => n % 6);
    const { guild, reply } = await killedBeforeCommit(short, ROWS, { mode: 'replace' });
    await app.restartWorker(SHORTER);
    expect((await untilEnded(reply)).text).toContain('0 added, 0 updated, 50 unchanged');
    expect(await expectConsistent(app.store, guild.id)).toHaveLength(50);
  });

  it.each([
    ['goes on if its plan is the same', (change) => change, true],
    ['is begun again if an earlier release began it', ({ digest: _, ...change }) => change, false],
  ])('%s', async (_, asStored, isResumed) => {
    const { guild, reply, pending } = await killedBeforeCommit([], ROWS);
    // The version is also the announcement's write time, so it must rise to replace the one there.
    const stored = asStored({ ...pending, after: { ...pending.after, version: pending.after.version + 1 } });
    await app.store.catalogs.markPending(guild.id, stored, null);
    await app.restartWorker();
    await untilEnded(reply);
    expect(await expectConsistent(app.store, guild.id)).toHaveLength(60);
    const { catalogId } = await app.store.catalogs.current(guild.id);
    expect(catalogId === pending.after.catalogId).toBe(isResumed);
  });
});

describe('names that are too long for a key once folded', () => {
  const LIGATURES = '\ufdfa'.repeat(2000);

  it('are refused by hand and rejected in a file, with the reason', async () => {
    const { guild, admin } = await serverWith(app, manyRows(3));
    for (const names of [{ artist: LIGATURES }, { genre: LIGATURES }, { title: LIGATURES }]) {
      const { text } = await admin.run('catalog add', { artist: 'A', title: 'B', ...names });
      expect(text).toMatch(/Nothing was saved.*too long to store/);
    }
    const half = LIGATURES.slice(1000);
    const reply = await importFile(
      admin,
      csvFile([
        [half, half],
        ['Fine', 'One'],
        [half, 'Two'],
      ]),
    );
    expect(reply.text).toMatch(/2 added.*1 rejected/);
    expect(reply.files[0].data.toString()).toContain('too long to store');
    expect(await expectConsistent(app.store, guild.id)).toHaveLength(5);
  });

  /** Leaves a hand edit pending and half written, as the first release did. */
  async function blockedCatalog() {
    const { store } = app;
    const { guild, admin } = await serverWith(app, manyRows(3));
    await without(app, 'Worker');
    const before = await store.catalogs.current(guild.id);
    const details = withAllFields({ artist: 'A', title: 'B', genres: [LIGATURES.repeat(2)] });
    const edit = { before: null, after: { ...details, id: derivedTrackId(details) } };
    const counter = new ListingCounter(CURRENT_LAYOUT);
    counter.count(edit);
    const { lists, totals } = await counter.against(before, store);
    const after = { ...before, ...totals, version: before.version + 4 };
    const change = {
      id: timeUuidOf(localInteractionId()),
      kind: 'edit',
      before,
      after,
      inPlace: true,
      deletes: 0,
    };
    const plan = { ...lists, tracks: [edit] };
    await store.catalogs.markPending(guild.id, change, plan);
    await expect(store.builds.apply(before.catalogId, plan, after.version)).rejects.toThrow(/Key length/);
    return { guild, admin, change };
  }

  it.each([
    ['that Cassandra refuses', () => {}],
    [
      'whose plan is gone',
      ({ id, after }) =>
        app.store.db.write(
          statement(
            'DELETE FROM blobs WHERE owner_id = ? AND kind = ? AND part = 0',
            id,
            `plan ${after.version}`,
          ),
        ),
    ],
  ])('a pending change %s is taken back, and blocks nothing', async (_, spoil) => {
    const { guild, admin, change } = await blockedCatalog();
    await spoil(change);
    expect((await admin.run('catalog add', { artist: 'New', title: 'One' })).text).toContain('Added');
    const titles = (await expectConsistent(app.store, guild.id)).map(({ title }) => title);
    expect(titles).toEqual(['One', 'Song 0', 'Song 1', 'Song 2']);
  });
});
