import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { types } from 'cassandra-driver';
import { expect, it } from 'vitest';
import { writeBackup } from '../../../src/actions/backup.ts';
import { statement } from '../../../src/data/cassandra/statement.ts';
import { DAY_MS } from '../../../src/support/time.ts';
import { ownKeyspace, useApp } from '../../support/app.ts';
import { manyRows, serverWith } from '../../support/catalog.ts';
import { readBackup } from '../../support/hosting/backups.ts';
import { deleteAccount, importPlaylist } from '../../support/playlists.ts';
import { scratchFolder } from '../../support/program.ts';
import { makePlaylist, rowsOf, titlesIn } from '../../support/replies.ts';

const app = useApp(ownKeyspace());

/** Cassandra refuses a read that meets more than 100,000. */
const TOO_MANY = 100_100;

/** Leaves the tombstones that deleting rows one by one would, in far less time. */
async function bury(count, deleteOf) {
  for (let from = 0; from < count; from += 10_000) {
    const length = Math.min(10_000, count - from);
    await app.store.db.unloggedBatch(Array.from({ length }, (_, n) => deleteOf(from + n)));
  }
}

/** Ids from the last day, oldest first. */
const pastId = (n) => types.TimeUuid.fromDate(new Date(Date.now() - DAY_MS + n * 500));

const REMOVE = 'DELETE FROM playlist_tracks WHERE username = ? AND playlist_id = ? AND sequence_no = ?';
const removeEntries = (count, { owner, id }) => bury(count, (n) => statement(REMOVE, owner, id, pastId(n)));

async function backedUp(table, column, filter) {
  const path = join(scratchFolder(), 'backup.gz');
  await writeBackup(app, path);
  const rows = readBackup(path).rows.filter((row) => row.table === table && filter(row.values));
  return [...new Set(rows.flatMap(({ values }) => values[column] ?? []))].sort();
}

it('backs up playlists that only together have too many tombstones', async () => {
  const { ann } = await serverWith(app);
  for (const name of 'abcdefghijk')
    await removeEntries(9900, await importPlaylist(app, ann, name, [['A', name]]));
  expect(await backedUp('playlist_tracks', 'track', ({ username }) => username === ann.id)).toEqual([
    ...'abcdefghijk',
  ]);
});

it('a playlist with too many removals still does everything, for its owner and for others', async () => {
  const { ann, bob } = await serverWith(app, manyRows(4));
  await makePlaylist(ann, 'Worn', ['Song 0', 'Song 1']);
  await ann.run('playlist share', { playlist: 'Worn', access: 'edit' });
  await bob.run('playlist add', { playlist: 'Worn', track: 'Song 2' });
  const [playlist] = await app.store.playlists.ownedBy(ann.id);
  await removeEntries(TOO_MANY, playlist);

  const whole = statement(
    'SELECT * FROM playlist_tracks WHERE username = ? AND playlist_id = ?',
    ann.id,
    playlist.id,
  );
  await expect(app.store.db.rows(whole)).rejects.toMatchObject({
    name: 'StorageRefused',
    message: expect.stringContaining('tombstones'),
  });
  expect((await bob.run('playlist list')).text).toMatch(/Worn\n3 tracks/);
  expect((await ann.run('playlist add', { track: 'Song 1' })).text).toMatch(
    /now has 4 tracks.*in it 2 times/s,
  );
  await deleteAccount(bob);
  expect((await ann.run('playlist show', { playlist: 'Worn' })).text).toContain('added by a former member');
  expect(await backedUp('playlist_tracks', 'track', (row) => row.playlist_id === playlist.id)).toEqual([
    'Song 0',
    'Song 1',
    'Song 2',
  ]);
  expect((await ann.run('playlist delete', { playlist: 'Worn' })).text).toContain('with its 4 tracks');
  await ann.run('playlist undo');
  expect(await titlesIn(ann, 'Worn')).toEqual(['Song 0', 'Song 1', 'Song 2', 'Song 1']);
}, 180_000);

it("one member's deleted playlists, shares and stars stop neither the server nor a backup", async () => {
  const { guild, ann, bob } = await serverWith(app, manyRows(2));
  await makePlaylist(ann, 'Kept');
  await ann.run('playlist share', { playlist: 'Kept', access: 'view' });
  await ann.run('star', { track: 'Song 0' });
  await bob.run('star', { track: 'Song 1' });
  const deletes = (table, where, keyOf) =>
    bury(TOO_MANY, (n) => statement(`DELETE FROM ${table} WHERE ${where}`, ...keyOf(n)));
  const today = Math.floor(Date.now() / DAY_MS);
  await deletes('playlists', 'username = ? AND playlist_id = ?', (n) => [ann.id, pastId(n)]);
  await deletes('shared_playlists', 'audience = ? AND playlist_id = ?', (n) => [guild.id, pastId(n)]);
  await deletes('stars', 'guild_id = ? AND day = ? AND username = ? AND track_id = ?', () => [
    guild.id,
    today,
    ann.id,
    randomUUID(),
  ]);

  for (const member of [ann, bob]) expect(rowsOf(await member.run('playlist list'))).toEqual(['Kept']);
  expect(rowsOf(await bob.run('tracks hot')).sort()).toEqual(['Song 0', 'Song 1']);
  expect(await backedUp('playlists', 'name', ({ username }) => username === ann.id)).toEqual(['Kept']);
}, 180_000);
