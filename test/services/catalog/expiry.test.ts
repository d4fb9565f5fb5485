import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { dropIfRemoved, sweepCatalogs } from '../../../src/actions/catalog/sweep.ts';
import { sweepPlaylists } from '../../../src/actions/playlists/sweep.ts';
import { statement } from '../../../src/data/cassandra/statement.ts';
import { bucketOf } from '../../../src/data/catalog/track-rows.ts';
import { DAY_MS } from '../../../src/support/time.ts';
import { freshVariables, ownKeyspace, useApp } from '../../support/app.ts';
import { csvFile, ENDED, expectConsistent, importFile, manyRows, serverWith } from '../../support/catalog.ts';
import { skewedClock } from '../../support/hosting/faults.ts';
import { ageChanges, storeFor } from '../../support/keyspace.ts';
import { runProgram, scratchFolder } from '../../support/program.ts';
import { makePlaylist, titlesIn } from '../../support/replies.ts';

const app = useApp(ownKeyspace());
const YEAR_MS = 365 * DAY_MS;

async function withClockOff(ms, work) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + ms, shouldAdvanceTime: true });
  await work().finally(() => vi.useRealTimers());
}

async function replacedCatalog() {
  const server = await serverWith(app, manyRows(30));
  const { catalogId } = await app.store.catalogs.current(server.guild.id);
  const tracks = await expectConsistent(app.store, server.guild.id);
  await importFile(server.admin, csvFile([['New', 'Song']]), { mode: 'replace' });
  return { ...server, catalogId, tracks };
}

const undo = async (admin) => (await (await admin.run('catalog undo')).until(ENDED)).text;

describe('an undo whose data is gone refuses, and changes nothing:', () => {
  it.each([
    ['all', ({ catalogId }) => app.store.builds.drop(catalogId)],
    [
      'a part',
      ({ catalogId, tracks: [{ id }] }) =>
        app.store.db.write(
          statement('DELETE FROM track_by_id WHERE catalog_id = ? AND bucket = ?', catalogId, bucketOf(id)),
        ),
    ],
  ])('%s of a replaced catalogue', async (_, drop) => {
    const server = await replacedCatalog();
    await drop(server);
    expect(await undo(server.admin)).toContain('is no longer stored, so nothing was undone');
    expect(await expectConsistent(app.store, server.guild.id)).toMatchObject([{ title: 'Song' }]);
  });

  it('the plan of a merge, or of an edit', async () => {
    const { guild, admin } = await serverWith(app, manyRows(3));
    await importFile(admin, csvFile([['New', 'Song']]));
    const added = await admin.run('catalog add', { artist: 'New', title: 'Other' });
    for (const { id, after } of await app.store.catalogs.changesAfter(guild.id, 0))
      await app.store.db.write(
        statement(
          'DELETE FROM blobs WHERE owner_id = ? AND kind = ? AND part = 0',
          id,
          `plan ${after.version}`,
        ),
      );
    for (const text of [await undo(admin), (await added.click('Undo')).text])
      expect(text).toContain('is no longer stored, so nothing was undone');
    expect(await expectConsistent(app.store, guild.id)).toHaveLength(5);
  });

  it('the entries of a deleted playlist', async () => {
    const { ann } = await serverWith(app, manyRows(1));
    await makePlaylist(ann, 'Mix', ['Song 0']);
    const [{ id }] = await app.store.playlists.ownedBy(ann.id);
    await ann.run('playlist delete', { playlist: 'Mix' });
    await app.store.playlists.forget(ann.id, id);
    expect((await ann.run('playlist undo')).text).toContain('its tracks are no longer stored');
    expect(await app.store.playlists.ownedBy(ann.id)).toEqual([]);
  });
});

describe('one wrong clock deletes nothing:', () => {
  it("Cassandra's, if it is ahead", async () => {
    const { guild, admin } = await replacedCatalog();
    await ageChanges(app.store, guild.id, 30);
    await sweepCatalogs(app.store);
    await undo(admin);
    expect(await expectConsistent(app.store, guild.id)).toHaveLength(30);
  });

  it('that of a host that writes or restores a backup', async () => {
    const { ann } = await serverWith(app);
    await makePlaylist(ann, 'Mix');
    const [path, variables] = [join(scratchFolder(), 'backup.gz'), freshVariables()];
    await runProgram(['backup', path], { ...app.variables, ...skewedClock(-YEAR_MS) });
    await runProgram(['restore', path], { ...variables, ...skewedClock(YEAR_MS) });
    const [{ secondsLeft }] = await storeFor(variables).playlistChanges.summaries(ann.id);
    expect((secondsLeft * 1000) / DAY_MS).toBeCloseTo(7, 1);
  });

  // From here on, the keyspace's write times are ahead too.
  it("a worker's that is ahead", async () => {
    const { guild, admin, ann } = await replacedCatalog();
    await makePlaylist(ann, 'Mix', ['Song']);
    await ann.run('playlist delete', { playlist: 'Mix' });
    await withClockOff(YEAR_MS, async () => {
      await Promise.all([sweepCatalogs(app.store), sweepPlaylists(app.store)]);
    });
    await ann.run('playlist undo');
    expect(await titlesIn(ann, 'Mix')).toEqual(['Song']);
    await undo(admin);
    expect(await expectConsistent(app.store, guild.id)).toHaveLength(30);
  });

  it.each([
    ['behind when the bot is removed', -YEAR_MS, 0],
    ['ahead afterwards', 0, YEAR_MS],
  ])("a bot's that is %s", async (_, atRemoval, later) => {
    const { guild } = await serverWith(app, manyRows(3));
    await withClockOff(atRemoval, () => app.store.guilds.markRemoved(guild.id));
    await withClockOff(later, () => dropIfRemoved(app.store, guild.id));
    expect(await app.store.catalogs.current(guild.id)).toMatchObject({ tracks: 3 });
  });
});
