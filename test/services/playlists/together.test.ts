import { beforeAll, describe, expect, it } from 'vitest';
import { statement } from '../../../src/data/cassandra/statement.ts';
import { useApp } from '../../support/app.ts';
import { csvFile, manyRows, serverWith } from '../../support/catalog.ts';
import { makePlaylist, namesOf, rowsOf, titlesIn } from '../../support/replies.ts';

const app = useApp({ MAX_PLAYLIST_EDITORS: '2' });

let server;
beforeAll(async () => {
  server = await serverWith(app, manyRows(30, { from: 10 }));
});
const songs = (...numbers) => numbers.map((number) => `Song ${number}`);

/** Ann, with a playlist whose name no other test uses, and Bob. */
async function pair(titles = songs(10, 11, 12)) {
  const { guild } = server;
  const [ann, bob] = [guild.member({ name: 'Ann' }), guild.member({ name: 'Bob' })];
  const name = `Mix ${ann.id}`;
  await makePlaylist(ann, name, titles);
  const [{ id }] = await app.store.playlists.ownedBy(ann.id);
  return { ann, bob, id, name };
}

describe('sharing', () => {
  it('is off at first, then gives only what it names, only in that server', async () => {
    const { ann, bob, id } = await pair();
    const add = (member) => member.run('playlist add', { track: 'https://example.com/b', playlist: id });
    expect((await bob.run('playlist show', { playlist: id })).text).toContain('not shared with you');
    expect((await bob.run('playlist list', { member: ann })).text).toContain('shared no playlist');

    await ann.run('playlist share', { playlist: id, access: 'view' });
    expect(await titlesIn(bob, id)).toHaveLength(3);
    expect((await add(bob)).text).toContain('but not change it');

    await ann.run('playlist share', { playlist: id, access: 'edit' });
    expect((await add(bob)).text).toContain('Added');
    expect((await ann.run('playlist show', { playlist: id })).text).toMatch(
      /added by @Ann[\s\S]*added by @Bob/,
    );
    for (const elsewhere of [bob.inDm(), bob.in(app.discord.guild())])
      expect((await add(elsewhere)).text).toContain('not shared with you');
    const ownersOnly = {
      rename: { name: 'Mine' },
      delete: {},
      share: { access: 'private' },
      invite: { member: bob },
    };
    for (const [command, options] of Object.entries(ownersOnly)) {
      expect((await bob.run(`playlist ${command}`, { playlist: id, ...options })).text).toContain(
        'Only the owner',
      );
    }

    const page = await bob.run('playlist show', { playlist: id });
    await ann.run('playlist share', { playlist: id, access: 'private' });
    expect((await page.select(/^1\./)).text).toContain('not shared with you');
    expect((await bob.run('playlist list', { member: ann })).text).toContain('shared no playlist');
  });

  it('by invitation holds everywhere, up to the limit, until it is taken back', async () => {
    const { ann, bob, id } = await pair();
    const invite = async (member) => (await ann.run('playlist invite', { playlist: id, member })).text;
    expect(await invite(bob)).toContain('@Bob can now edit');
    expect(await invite(app.discord.bot)).toContain('A bot cannot');
    await invite(server.guild.member());
    expect(await invite(server.guild.member())).toContain('2 editors, which is the limit');
    await bob.inDm().run('playlist remove', { playlist: id, entry: '1' });
    await ann.run('playlist uninvite', { playlist: id, member: bob });
    expect((await bob.run('playlist undo')).text).toContain('may not edit that playlist');
    expect(await titlesIn(ann, id)).toEqual(songs(11, 12));
  });

  it("tells a shared playlist from the member's own of the same name", async () => {
    const { ann, bob, id, name } = await pair();
    await makePlaylist(bob, name, songs(20));
    await ann.run('playlist invite', { playlist: id, member: bob });
    const choices = await bob.suggest('playlist add', 'playlist', name);
    expect(namesOf(choices).slice(0, 2)).toEqual([name, `${name} (shared by Ann)`]);
    expect(await titlesIn(bob, name)).toEqual(songs(20));
    expect(await titlesIn(bob, choices[1].name)).toEqual(songs(10, 11, 12));
    expect(rowsOf(await bob.run('playlist show', { playlist: name, member: ann }))).toEqual(
      songs(10, 11, 12),
    );
    await ann.run('playlist rename', { playlist: id, name: 'Renamed' });
    expect((await bob.run('playlist list')).text).toMatch(/Renamed\n3 tracks.*shared by @Ann, you may edit/);
  });

  it('by posting says so, and each reader pages and copies privately', async () => {
    const { ann, bob, id, name } = await pair(songs(10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20));
    const posted = await (await ann.run('playlist show', { playlist: id })).click('Post to channel');
    expect(posted.ephemeral).toBe(false);
    expect(posted.text).toContain('shared with this server for viewing');
    await expect.poll(() => posted.followUps[0]?.text).toContain('Posting has shared');
    const bobs = await posted.click('Next', { as: bob });
    expect([bobs.ephemeral, rowsOf(bobs), rowsOf(posted).length]).toEqual([true, songs(20), 10]);
    await posted.click('Copy', { as: bob });
    expect((await app.store.playlists.ownedBy(bob.id)).map((playlist) => playlist.name)).toEqual([name]);
  });
});

describe('undo', () => {
  it('brings back a deleted playlist whole, after a restart, even if its name is taken', async () => {
    const { ann, bob, id, name } = await pair();
    await ann.run('playlist invite', { playlist: id, member: bob });
    const deleted = await ann.run('playlist delete', { playlist: id });
    await makePlaylist(ann, name);
    await app.restartBot();
    const undoId = deleted.buttons[0].customId;
    expect((await deleted.click('Undo')).text).toBe(`Undid deleting ${name} (2).`);
    expect(await titlesIn(bob, id)).toEqual(songs(10, 11, 12));
    expect((await ann.press(undoId)).text).toContain('already undone');
  });

  it('reverses every kind of change, in order', async () => {
    const { ann, bob, id } = await pair(songs(12, 11, 12));
    const state = async () =>
      Promise.all(
        (await app.store.playlists.ownedBy(ann.id)).map(async (playlist) => [
          playlist,
          await app.store.entries.all(playlist),
        ]),
      );
    const changes = [
      ['add', { track: 'Song 10' }],
      ['move', { entry: '4', to: 2 }],
      ['sort', { by: 'title' }],
      ['dedupe', {}],
      ['remove', { entry: '1' }],
      ['rename', { name: 'New' }],
      ['share', { access: 'edit' }],
      ['invite', { member: bob }],
      ['uninvite', { member: bob }],
      ['copy', {}],
      ['delete', {}],
    ];
    const states = [];
    for (const [command, options] of changes) {
      states.push(await state());
      expect((await ann.run(`playlist ${command}`, { playlist: id, ...options })).buttons[0].label).toBe(
        'Undo',
      );
    }
    for (const earlier of states.reverse()) {
      await ann.run('playlist undo');
      expect(await state()).toEqual(earlier);
    }
  });

  it('reaches 20 changes, which expire in 7 days', async () => {
    const { ann, id } = await pair(songs(...Array.from({ length: 22 }, (_, n) => n + 10)));
    for (let n = 0; n < 20; n++) await ann.run('playlist undo');
    expect((await ann.run('playlist undo')).text).toContain('There is nothing to undo');
    expect(await titlesIn(ann, id)).toEqual(songs(10, 11));
    const { ttl } = await app.store.db.first(
      statement('SELECT TTL(kind) AS ttl FROM playlist_changes WHERE username = ?', ann.id),
    );
    expect(Math.round(ttl / 3600)).toBe(7 * 24);
  });

  it('keeps what someone else did since', async () => {
    const { ann, bob, id } = await pair([]);
    await ann.run('playlist invite', { playlist: id, member: bob });
    await bob.run('playlist add', { track: 'Song 12', playlist: id });
    await ann.run('playlist add', { track: 'Song 11' });
    await ann.run('playlist sort', { playlist: id, by: 'title' });
    await bob.run('playlist add', { track: 'Song 10' });
    await bob.run('playlist move', { playlist: id, entry: '3', to: 2 });
    const answers = [];
    for (let n = 0; n < 4; n++)
      answers.push((await ann.run('playlist undo')).text.split(' ').slice(0, 4).join(' '));
    expect(answers).toEqual([
      'Could not undo sorting',
      'Undid adding Song 11',
      'Undid an invitation to',
      'Could not undo creating',
    ]);
    expect(await titlesIn(ann, id)).toEqual(songs(10, 12));
  });
});

it.each([
  [[], 'The playlist stays, empty, since others may edit it by now.'],
  [songs(12), 'The playlist stays, with the tracks that were added since.'],
])('says why undoing an import keeps the playlist, after an editor added %j', async (titles, reason) => {
  const [ann, bob] = [server.guild.member(), server.guild.member()];
  const imported = await ann.run('playlist import', { file: csvFile(manyRows(2)), name: 'Joint' });
  await ann.run('playlist invite', { playlist: 'Joint', member: bob });
  for (const track of titles) await bob.run('playlist add', { playlist: 'Joint', track });
  expect((await imported.click('Undo')).text).toContain(reason);
  expect(await titlesIn(ann, 'Joint')).toEqual(titles);
});
