// The fixture was written by the first release: SONG_ROWS after two earlier imports, a hand edit, a playlist and a star.
import { readFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { sweepCatalogs } from '../../../src/actions/catalog/sweep.ts';
import { packagePath } from '../../../src/support/package.ts';
import { DAY_MS } from '../../../src/support/time.ts';
import { ENDED, expectConsistent, importFile } from '../../support/catalog.ts';
import { communityOf, rebuildOutdated, startOnFirstRelease } from '../../support/hosting/backups.ts';
import { rowsAfter } from '../../support/hosting/cql-proxy.ts';
import { expireLease, pendingChange, proxyFor, startRole } from '../../support/hosting/faults.ts';
import { ageChanges, contentsOf } from '../../support/keyspace.ts';
import { formOf, pagesOf, rowsOf, titlesIn } from '../../support/replies.ts';
import { etudes, SONG_ROWS, songsFile } from '../../support/songs.ts';

const posted = JSON.parse(readFileSync(packagePath('test/fixtures/songs-1.json'), 'utf8'));

async function upgraded() {
  const app = await startOnFirstRelease('songs-1.jsonl.gz');
  const community = communityOf(app);
  const catalogId = async () => (await app.store.catalogs.current(community.guild.id)).catalogId;
  return {
    app,
    ...community,
    catalogId,
    isOutdated: async () => app.store.layouts.isOutdated(await catalogId()),
    rebuild: () => rebuildOutdated(app),
  };
}

const idsOf = async ({ store }, catalogId) => {
  const ids = [];
  for await (const tracks of store.tracks.all(catalogId)) ids.push(...tracks.map(({ id }) => id));
  return ids.sort();
};

describe("a catalogue of the first release's layout", () => {
  it('serves and takes changes until it is rebuilt', async () => {
    const { app, guild, admin, ann, isOutdated, rebuild } = await upgraded();
    expect(rowsOf(await ann.press(posted.buttons.credit))).toEqual(['Night Tram']);
    expect(rowsOf(await ann.press(posted.buttons['hip-hop']))).toEqual(['Glass Tide']);
    expect(rowsOf(await ann.press(posted.buttons.nextEtudes))).toEqual(etudes(8, 9));
    expect((await ann.run('albums')).text).toContain('being upgraded');

    await (await formOf(admin.run('catalog edit', { track: 'Etude 2' }))).submit({ title: 'Etude 20' });
    await admin.run('catalog remove', { track: 'Salt Lamp' });
    expect((await importFile(admin, songsFile([['A;B', 'New', 'Record', 'Hip Hop', 60]]))).text).toContain(
      '1 added',
    );
    expect(await isOutdated()).toBe(true);
    expect((await pagesOf(await ann.run('tracks artist', { artist: 'Ivo Lind' }))).flat()).toEqual(
      etudes(1, 10, 11, 12, 20, 3, 4, 5, 6, 7, 8, 9),
    );
    expect((await ann.run('stats')).text).toContain('19 tracks · 7 artists · 5 genres');

    await rebuild();
    expect(await expectConsistent(app.store, guild.id)).toHaveLength(19);
  });

  it('gains the new pages, and keeps its ids, playlists, stars, buttons, files and undo', async () => {
    const { app, guild, admin, ann, catalogId, isOutdated, rebuild } = await upgraded();
    const oldId = await catalogId();
    const ids = await idsOf(app, oldId);
    await rebuild();
    expect(await isOutdated()).toBe(false);
    expect((await expectConsistent(app.store, guild.id)).map(({ id }) => id).sort()).toEqual(ids);

    expect(rowsOf(await ann.run('albums'))).toEqual([
      'Greatest Hits',
      'Greatest Hits',
      'Lamps',
      'Shorelines',
    ]);
    expect(rowsOf(await ann.run('tracks artist', { artist: 'Ben Okoro' }))).toEqual([
      'By Hand',
      'Low Water',
      'Night Tram',
      'Salt Lamp',
    ]);
    expect(await titlesIn(ann, 'Mix')).toEqual(['Night Tram', 'Etude 10']);
    expect(rowsOf(await ann.run('tracks hot'))).toEqual(['Salt Lamp']);
    expect((await admin.run('catalog status')).text).toContain('1 added');

    await app.restartBot();
    expect(rowsOf(await ann.press(posted.buttons.credit))).toEqual(['Glass Tide', 'Night Tram', 'Tin Kite']);
    for (const spelling of ['hip hop', 'hip-hop'])
      expect((await ann.press(posted.buttons[spelling])).text).toMatch(/^Hip Hop\n4 tracks/);
    expect(rowsOf(await ann.press(posted.buttons.nextEtudes))).toEqual(etudes(8, 9, 10, 11, 12));
    expect((await ann.press(posted.buttons.add)).text).toContain('It was already there');

    for (const file of [songsFile(SONG_ROWS), { name: 'export.csv', data: posted.export }])
      expect((await importFile(admin, file)).text).toContain('0 added, 0 updated, 18 unchanged');

    expect((await admin.press(posted.buttons.undoHandEdit)).text).toContain('Removed By Hand');
    expect((await (await admin.press(posted.buttons.undoMerge)).until(ENDED)).text).toContain('Undone');
    expect(await expectConsistent(app.store, guild.id)).toHaveLength(17);

    // This undo returns to a catalogue of the old layout, which is rebuilt in its turn.
    await (await admin.run('catalog undo')).until(/Undone/);
    expect(rowsOf(await ann.run('tracks genre', { genre: 'Rock' }))).toEqual(['Before']);
    await rebuild();
    expect(rowsOf(await ann.run('tracks artist', { artist: 'Guest' }))).toEqual(['Before']);

    await ageChanges(app.store, guild.id, 8);
    await sweepCatalogs(app.store, Date.now() + 8 * DAY_MS);
    const { rows } = await contentsOf(app.store.db, app.settings.CASSANDRA_KEYSPACE);
    const left = Object.values(rows).flatMap((table) => table.flatMap((row) => row.catalog_id ?? []));
    expect(new Set(left)).toEqual(new Set([await catalogId()]));
  });

  it('is rebuilt by the worker unasked, and goes on serving when that is killed halfway', async () => {
    const { app, guild, ann, isOutdated } = await upgraded();
    await app.worker.stop();
    const proxy = await proxyFor(app);
    onTestFinished(() => proxy.release());
    proxy.stall(rowsAfter(12));
    const killed = await startRole(app, 'worker', proxy.variables);
    await proxy.untilStalled();
    await killed.stop('SIGKILL');
    expect(await pendingChange(app, guild)).toMatchObject({ kind: 'rebuild' });
    expect(rowsOf(await ann.press(posted.buttons.credit))).toEqual(['Night Tram']);

    await expireLease(app, guild);
    await app.restartWorker();
    await expect.poll(isOutdated, { timeout: 45_000 }).toBe(false);
    expect(await expectConsistent(app.store, guild.id)).toHaveLength(19);
  });

  it('is left alone for a while after an admin cancels its rebuild', async () => {
    const { app, guild, admin, isOutdated, rebuild } = await upgraded();
    await app.worker.stop();
    const requesting = rebuild();
    await expect.poll(() => app.store.jobs.unfinished(guild.id)).toHaveLength(1);
    expect((await admin.run('catalog cancel')).text).toContain('Upgrading the catalogue: being cancelled');
    await app.restartWorker();
    await requesting;
    await rebuild();
    expect(await isOutdated()).toBe(true);
  });
});
