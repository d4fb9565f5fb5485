import { describe, expect, it } from 'vitest';
import { sweepPlaylists } from '../../../src/actions/playlists/sweep.ts';
import { statement } from '../../../src/data/cassandra/statement.ts';
import { ownKeyspace, useApp } from '../../support/app.ts';
import { manyRows, serverWith } from '../../support/catalog.ts';
import { isRows } from '../../support/hosting/cql-proxy.ts';
import { behindProxy } from '../../support/hosting/faults.ts';
import { placesHolding } from '../../support/keyspace.ts';
import { deleteAccount, importPlaylist } from '../../support/playlists.ts';
import { makePlaylist, titlesIn } from '../../support/replies.ts';

const app = useApp(ownKeyspace());

const songs = (...numbers) => numbers.map((number) => `Song ${number}`);
const accountOf = async (member) => JSON.parse((await member.run('account export')).files[0].data);

async function storedRecordsOf({ id }) {
  const rows = await app.store.db.rows(statement('SELECT kind, data FROM blobs'));
  return rows
    .filter(({ kind, data }) => kind === 'playlist change' && data.includes(id))
    .map(({ data }) => JSON.parse(data).kind);
}

async function jointPlaylist() {
  const { ann, bob } = await serverWith(app, manyRows(5));
  await makePlaylist(ann, 'Joint', songs(0, 1));
  await ann.run('playlist invite', { playlist: 'Joint', member: bob });
  const [playlist] = await app.store.playlists.ownedBy(ann.id);
  return { ann, bob, playlist };
}

describe('a deleted playlist', () => {
  it('comes back with what an editor changed while it was being deleted', async () => {
    const { ann, bob, playlist } = await jointPlaylist();
    const proxy = await behindProxy(app, 'Bot');
    proxy.stall((request) => request.includes('"kind":"delete"'));
    const deleting = ann.run('playlist delete', { playlist: 'Joint' });
    await proxy.untilStalled();
    expect((await bob.run('playlist remove', { playlist: playlist.id, entry: '1' })).text).toContain(
      'Removed',
    );
    proxy.release();
    await deleting;
    await ann.run('playlist undo');
    expect(await titlesIn(ann, 'Joint')).toEqual(songs(1));
  });

  it('comes back with an add that began before the delete and was written after it', async () => {
    const { ann, bob, playlist } = await jointPlaylist();
    const proxy = await behindProxy(app, 'Bot');
    proxy.stall(isRows);
    const adding = bob.run('playlist add', { playlist: playlist.id, track: 'Song 2' });
    await proxy.untilStalled();
    expect((await ann.run('playlist delete', { playlist: 'Joint' })).text).toContain('with its 2 tracks');
    proxy.release();
    expect((await adding).text).toContain('Added');
    await ann.run('playlist undo');
    expect(await titlesIn(ann, 'Joint')).toEqual(songs(0, 1, 2));
  });

  it('is in the account export with its entries, and goes with the account', async () => {
    const { ann } = await jointPlaylist();
    await ann.run('playlist delete', { playlist: 'Joint' });
    const [record] = (await accountOf(ann)).undoRecords;
    expect([record.kind, record.removed.map(({ track }) => track.title)]).toEqual(['delete', songs(0, 1)]);
    await deleteAccount(ann);
    expect(await placesHolding(app, ann.id)).toEqual([]);
  });

  it('keeps its entries while undo reaches it, and no longer', async () => {
    const { ann, playlist } = await jointPlaylist();
    await ann.run('playlist delete', { playlist: 'Joint' });
    await ann.run('playlist undo');
    await sweepPlaylists(app.store);
    expect(await titlesIn(ann, 'Joint')).toEqual(songs(0, 1));

    await ann.run('playlist delete', { playlist: 'Joint' });
    await makePlaylist(ann, 'Other', Array(18).fill('Song 3'));
    await sweepPlaylists(app.store);
    expect(await app.store.entries.all(playlist)).toHaveLength(2);
    await ann.run('playlist add', { track: 'Song 3' });
    await sweepPlaylists(app.store);
    expect(await app.store.entries.all(playlist)).toEqual([]);
    expect(await app.store.playlists.deleted()).not.toContainEqual({ id: playlist.id, owner: ann.id });
  });
});

it('undoing the making of a playlist leaves it to editors, whose adds may be on their way', async () => {
  const { ann, bob } = await serverWith(app, manyRows(1));
  const created = await makePlaylist(ann, 'Joint');
  await ann.run('playlist invite', { playlist: 'Joint', member: bob });
  const proxy = await behindProxy(app, 'Bot');
  proxy.stall(isRows);
  const adding = bob.run('playlist add', { playlist: 'Joint', track: 'Song 0' });
  await proxy.untilStalled();
  expect((await created.click('Undo')).text).toContain('others may edit it by now');
  proxy.release();
  await adding;
  expect(await titlesIn(ann, 'Joint')).toEqual(songs(0));
});

describe('a first playlist', () => {
  it('is not there before the addition that makes it', async () => {
    const { ann } = await serverWith(app, manyRows(1));
    const proxy = await behindProxy(app, 'Bot');
    proxy.stall(isRows);
    const adding = ann.run('playlist add', { track: 'Song 0' });
    await proxy.untilStalled();
    expect(await app.store.playlists.ownedBy(ann.id)).toEqual([]);
    proxy.release();
    expect((await adding).text).toContain('This is your first playlist');
    expect(await titlesIn(ann, 'My playlist')).toEqual(songs(0));
  });

  it('goes when that addition is undone, unless it has more by then', async () => {
    const { ann, bob } = await serverWith(app, manyRows(2));
    const [hers, his] = await Promise.all(
      [ann, bob].map((one) => one.run('playlist add', { track: 'Song 0' })),
    );
    await bob.run('playlist add', { track: 'Song 1' });
    await Promise.all([hers.click('Undo'), his.click('Undo')]);
    expect(await app.store.playlists.ownedBy(ann.id)).toEqual([]);
    expect(await titlesIn(bob, 'My playlist')).toEqual(songs(1));
  });
});

describe('undo records', () => {
  it('are kept only while undo can reach them', async () => {
    const { ann } = await serverWith(app);
    await importPlaylist(app, ann, 'Mix', manyRows(3));
    for (let round = 0; round < 3; round++) {
      await ann.run('playlist delete', { playlist: 'Mix' });
      await ann.run('playlist undo');
    }
    expect(await storedRecordsOf(ann)).toEqual(['import']);
    for (let n = 0; n < 40; n++) await ann.run('playlist add', { track: `https://example.com/${n}` });
    expect(await storedRecordsOf(ann)).toEqual(Array(20).fill('add'));
    expect((await accountOf(ann)).undoRecords).toHaveLength(20);
  });

  it('that are gone still stop a repeated event from acting again', async () => {
    const { ann } = await serverWith(app);
    await importPlaylist(app, ann, 'Mix', manyRows(3));
    const removed = await ann.run('playlist remove', { playlist: 'Mix', entry: '1' });
    await ann.run('playlist add', { track: 'own:Own - Song 3' });
    await removed.click('Undo');
    await app.restartBot();
    await removed.repeat();
    await app.bot.router.idle();
    expect(await titlesIn(ann, 'Mix')).toEqual(songs(0, 1, 2, 3));
  });
});
