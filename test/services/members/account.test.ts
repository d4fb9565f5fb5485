import { describe, expect, it } from 'vitest';
import { resumeErasures } from '../../../src/actions/members/erase.ts';
import { commands } from '../../../src/commands/all.ts';
import { statement } from '../../../src/data/cassandra/statement.ts';
import { VERSION } from '../../../src/support/package.ts';
import { ownKeyspace, useApp } from '../../support/app.ts';
import { csvFile, importFile, manyRows, serverWith } from '../../support/catalog.ts';
import { placesHolding } from '../../support/keyspace.ts';
import { makePlaylist, titlesIn } from '../../support/replies.ts';

const app = useApp(ownKeyspace());

/** Ann is an owner, an editor, an adder, a starrer and an importer, and is in Bob's undo records. */
async function busyMember() {
  const { guild, bob } = await serverWith(app, manyRows(5));
  const ann = guild.member({ admin: true, name: 'Ann' });
  await importFile(ann, csvFile([['A', 'Imported']]));
  await ann.run('star', { track: 'Song 0' });
  await makePlaylist(ann, 'Hers', ['Song 0', 'Song 1']);
  await ann.run('playlist share', { playlist: 'Hers', access: 'edit' });
  await ann.run('playlist invite', { playlist: 'Hers', member: bob });
  await bob.run('playlist remove', { playlist: 'Hers', entry: '1' });
  await bob.run('playlist copy', { playlist: 'Hers', name: 'Copied' });
  await bob.run('playlist show', { playlist: 'no such', member: ann });
  await makePlaylist(ann, 'Gone', ['Song 1']);
  await ann.run('playlist delete', { playlist: 'Gone' });
  for (const name of ['Joint', 'Deleted']) {
    await makePlaylist(bob, name, ['Song 2']);
    await bob.run('playlist invite', { playlist: name, member: ann });
    for (const track of ['Song 3', 'Song 4']) await ann.run('playlist add', { track, playlist: name });
  }
  await bob.run('playlist remove', { playlist: 'Joint', entry: '3' });
  await bob.run('playlist delete', { playlist: 'Deleted' });
  return { guild, ann, bob };
}

describe('/account', () => {
  it('shows and exports what is held', async () => {
    const { ann } = await busyMember();
    expect((await ann.run('account show')).text).toContain('1 playlist · 1 entry · 1 star · 1 invitation');
    const held = JSON.parse((await ann.inDm().run('account export')).files[0].data);
    expect(held).toMatchObject({
      userId: ann.id,
      playlists: [{ name: 'Hers', entries: [{ title: 'Song 1' }] }],
      invitedTo: [{ name: 'Joint' }],
      addedToOthersPlaylists: [{ entries: [{ title: 'Song 3' }] }],
      stars: [{ userId: ann.id }],
      imports: [{ result: { status: 'imported' } }],
    });
    expect(held.undoRecords).toHaveLength(12);
  });

  it('asks first, then leaves the id in no table and no job, and registering again works', async () => {
    const { guild, ann, bob } = await busyMember();
    await app.worker.stop();
    await ann.run('catalog import', { file: csvFile([['A', 'Waiting']]) });
    await (await ann.run('account delete')).click('Keep my account');
    const question = await ann.run('account delete');
    await app.bot.router.idle();
    await app.store.jobs.leaveNotice((await app.store.jobs.history(guild.id))[1], ann.id);
    expect(await placesHolding(app, ann.id)).toEqual([
      'blobs',
      'deleted_playlists',
      'import_notices',
      'imports',
      'last_playlists',
      'member_traces',
      'playlist_changes',
      'playlist_owners',
      'playlist_tracks',
      'playlists',
      'shared_playlists',
      'stars',
      'stars_by_member',
      'users',
    ]);

    expect(question.buttons[0]).toMatchObject({ label: 'Delete everything', style: 4 });
    expect((await question.click('Delete everything')).text).toContain('deleted');
    expect(await placesHolding(app, ann.id)).toEqual([]);
    await app.restartWorker();
    for (let n = 0; n < 2; n++) await bob.run('playlist undo');
    for (const name of ['Joint', 'Deleted'])
      expect(await titlesIn(bob, name)).toEqual(['Song 2', 'Song 3', 'Song 4']);
    expect((await bob.run('playlist show', { playlist: 'Joint' })).text).toContain(
      'added by a former member',
    );
    await expect.poll(() => app.store.jobs.unfinished(guild.id)).toEqual([]);
    expect(await placesHolding(app, ann.id)).toEqual([]);

    for (let round = 0; round < 5; round++) {
      expect((await ann.run('register')).text).toContain('now registered');
      await makePlaylist(ann, 'Hers', ['Song 0']);
      expect(await titlesIn(ann, 'Hers')).toEqual(['Song 0']);
      await (await ann.run('account delete')).click('Delete everything');
    }
  });

  it('finishes an erasure that was cut short, and never takes a new account with it', async () => {
    const { ann, bob } = await busyMember();
    for (const { id } of [ann, bob]) await app.store.traces.beginErasure(id);
    await app.store.users.unregister(bob.id, (await app.store.users.find(bob.id)).registration);
    await makePlaylist(bob, 'Afresh');
    await resumeErasures(app.store);
    expect(await placesHolding(app, ann.id)).toEqual([]);
    expect((await app.store.playlists.ownedBy(bob.id)).map(({ name }) => name)).toEqual(['Afresh']);
  });
});

describe('information', () => {
  it('/stats has true totals and counts events', async () => {
    const { ann } = await serverWith(app, manyRows(25, { genre: (n) => `G${n % 4}` }));
    await makePlaylist(ann, 'Mix', ['Song 1', 'Song 2']);
    await app.bot.router.idle();
    const expected = /25 tracks · 3 artists · 4 genres\n.*\n4 commands run · 2 tracks added/;
    expect((await ann.run('stats')).text).toMatch(expected);
  });

  it('/help begins with what each can do where they are', async () => {
    const { admin, ann } = await serverWith(app);
    const named = async (member) =>
      [...(await member.run('help')).raw.matchAll(/<\/([a-z ]+):/g)].map(([, name]) => name);
    const anywhere = ['playlist add', 'playlist list'];
    expect(await named(ann.inDm())).toEqual(anywhere);
    expect(await named(ann)).toEqual(['play', 'radio list', 'tracks search', ...anywhere]);
    expect(await named(admin)).toEqual([
      'play',
      'radio list',
      'tracks search',
      ...anywhere,
      'upload',
      'radio add',
      'catalog wanted',
      'catalog import',
      'catalog scan',
    ]);
  });

  it('/help explains every command with an example', async () => {
    const { ann } = await serverWith(app);
    const overview = (await (await ann.inDm().run('help')).click('All commands')).text;
    for (const { name, summary, example } of commands) {
      for (const word of name.split(' ')) expect(overview).toContain(word);
      expect((await ann.run('help', { command: `/${name}` })).text).toMatch(
        new RegExp(`${summary}[\\s\\S]*Example: /${name} ?${example}`),
      );
    }
    expect((await ann.run('help', { command: 'playlist' })).text).toContain('/playlist uninvite');
  });

  it('/about names the versions and the cluster, and leads to the privacy policy', async () => {
    const { ann } = await serverWith(app);
    const local = await app.store.db.first(
      statement('SELECT cluster_name, release_version FROM system.local'),
    );
    const reply = await ann.run('about');
    expect(reply.text).toContain(VERSION);
    expect(reply.text).toContain(`Cassandra ${local.release_version}, cluster ${local.cluster_name}`);
    const policy = await reply.click('Privacy policy');
    expect(policy.text).toContain('What the bot keeps');
    expect((await policy.click('Who sees it, and your choices')).text).toContain('/account delete');
  });
});
