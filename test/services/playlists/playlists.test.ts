import { beforeAll, describe, expect, it } from 'vitest';
import { statement } from '../../../src/data/cassandra/statement.ts';
import { useApp } from '../../support/app.ts';
import { serverWith } from '../../support/catalog.ts';
import { makePlaylist, namesOf, pagesOf, rowsOf, titlesIn } from '../../support/replies.ts';

const app = useApp({ MAX_PLAYLISTS_PER_MEMBER: '30', MAX_PLAYLIST_ENTRIES: '60' });

const LONG_TITLE = `Endless ${'x'.repeat(76)}👨‍👩‍👧 ${'y'.repeat(8)}`;
let guild;
beforeAll(async () => {
  ({ guild } = await serverWith(app, [
    ['Zed', 'Alpha', 'Pop', 225],
    ['Yan', 'Bravo', 'Pop', 60],
    ['Xia', 'Charlie', 'Pop', 3600],
    ['Wim', 'Delta', 'Pop'],
    ['Vic', 'Echo One', 'Pop', 10],
    ['Vic', 'Echo Two', 'Pop', 10],
    ['Ulla', LONG_TITLE, 'Pop', 10],
  ]));
});

const namesInUsersRow = async ({ id }) =>
  (await app.store.db.first(statement('SELECT playlist_names FROM users WHERE username = ?', id)))
    .playlist_names;

describe('/register', () => {
  it('registers once, even when racing, and says so the second time', async () => {
    const member = guild.member();
    const texts = (await Promise.all([1, 2, 3].map(() => member.run('register')))).map(
      ({ text }) => text.split('.')[0],
    );
    expect(texts.sort()).toEqual([
      'You are already registered',
      'You are already registered',
      'You are now registered',
    ]);
  });
});

describe('playlists', () => {
  it('show their count and total length', async () => {
    const member = guild.member();
    await makePlaylist(member, 'Mix', ['alpha zed']);
    expect((await member.run('playlist show', { playlist: 'mix' })).text).toContain(
      '1 track · 3:45 · private',
    );
    for (const track of ['Charlie', 'Delta']) await member.run('playlist add', { track });
    for (const reply of [
      await member.run('playlist show', { playlist: 'Mix' }),
      await member.run('playlist list'),
    ]) {
      expect(reply.text).toContain('3 tracks · 1:03:45 · 1 of unknown length');
    }
  });

  it('keep the set of names in step, and a taken name overwrites nothing', async () => {
    const member = guild.member();
    await makePlaylist(member, 'Straße', ['Alpha']);
    await makePlaylist(member, 'Other');
    expect((await member.run('playlist create', { name: ' STRASSE ' })).text).toContain(
      'already have a playlist named “Straße”',
    );
    expect((await member.run('playlist rename', { playlist: 'Other', name: 'straße' })).text).toContain(
      'already have',
    );
    await member.run('playlist rename', { playlist: 'Other', name: 'OTHER' });
    expect(await titlesIn(member, 'Straße')).toEqual(['Alpha']);
    expect(await namesInUsersRow(member)).toEqual(['OTHER', 'Straße']);
    await member.run('playlist delete', { playlist: 'Straße' });
    expect(await namesInUsersRow(member)).toEqual(['OTHER']);
    await Promise.all(['Race', 'RACE', 'race'].map((name) => member.run('playlist create', { name })));
    expect(await namesInUsersRow(member)).toHaveLength(2);
  });

  it('named Mix 1 to Mix 26 are all reachable', async () => {
    const member = guild.member();
    const names = Array.from({ length: 26 }, (_, n) => `Mix ${n + 1}`);
    for (const name of names) await makePlaylist(member, name);
    expect((await pagesOf(await member.run('playlist list'))).flat()).toEqual(names);
    for (const name of names) {
      const [choice] = await member.suggest('playlist show', 'playlist', name);
      expect(choice.name).toBe(name);
      for (const playlist of [choice.value, name])
        expect((await member.run('playlist show', { playlist })).text).toContain(`${name}\n`);
    }
    const picker = await (await member.run('tracks info', { track: 'Alpha' })).click('Add to…');
    expect((await pagesOf(picker)).flat()).toEqual(names);
    expect((await picker.click('Add', { nth: 5 })).text).toContain('to Mix 26');
    expect((await member.run('playlist delete', { playlist: 'Mix 27' })).text).not.toContain('Deleted');
  });

  it('state each limit as they refuse', async () => {
    const member = guild.member();
    expect((await member.run('playlist create', { name: 'x'.repeat(101) })).text).toContain(
      'the limit is 100',
    );
    expect((await member.run('playlist create', { name: '\u200b ' })).text).toContain('needs a name');
    for (let n = 0; n < 30; n++) await makePlaylist(member, `P${n}`);
    expect((await member.run('playlist create', { name: 'More' })).text).toContain(
      '30 playlists, which is the limit',
    );
    await Promise.all(Array.from({ length: 60 }, () => member.run('playlist add', { track: 'Alpha' })));
    await member.run('playlist remove', { playlist: 'P29', entry: '1' });
    expect((await member.run('playlist add', { track: 'Alpha' })).text).toContain('now in it 60 times');
    expect((await member.run('playlist add', { track: 'Alpha' })).text).toContain(
      '60 entries, which is the limit',
    );
  });
});

describe('/playlist add', () => {
  it('gives fifty entries in one first playlist for fifty adds at once', async () => {
    const member = guild.member();
    const replies = await Promise.all(
      Array.from({ length: 50 }, () => member.run('playlist add', { track: 'Alpha' })),
    );
    expect(replies.filter(({ text }) => text.startsWith('Added'))).toHaveLength(50);
    expect(replies.filter(({ text }) => text.includes('now registered'))).toHaveLength(1);
    expect(await namesInUsersRow(member)).toEqual(['My playlist']);
    expect(await titlesIn(member, 'My playlist')).toHaveLength(50);
  });

  it('takes the playlist last used, and says when the track was there already', async () => {
    const member = guild.member();
    await makePlaylist(member, 'First');
    await makePlaylist(member, 'Second');
    expect((await member.run('playlist add', { track: 'Alpha', playlist: 'First' })).text).not.toContain(
      'already',
    );
    expect((await member.run('playlist add', { track: 'Alpha' })).text).toMatch(
      /to First.*\nIt was already there/,
    );
    expect(await titlesIn(member, 'First')).toEqual(['Alpha', 'Alpha']);
  });

  it('suggests a title too long for Discord without cutting its emoji, and takes the label back', async () => {
    const member = guild.member();
    expect(LONG_TITLE).toHaveLength(101);
    // A command waits for the search index, which a suggestion does not.
    await member.run('tracks search', { query: 'endless' });
    const [choice] = await member.suggest('playlist add', 'track', 'endless');
    expect(choice.name).toMatch(/^Endless x{70}… — Ulla \(0:10\) #\w{5}$/);
    for (const track of [choice.value, choice.name]) await member.run('playlist add', { track });
    expect(await titlesIn(member, 'My playlist')).toEqual([LONG_TITLE, LONG_TITLE]);
  });

  it('offers several matches, and goes on with the one picked', async () => {
    const member = guild.member();
    await makePlaylist(member, 'Road');
    await makePlaylist(member, 'Other');
    const question = await member.run('playlist add', { track: 'echo', playlist: 'Road' });
    expect(question.text).toMatch(/More than one track[\s\S]*Echo One[\s\S]*Echo Two/);
    const stolen = await guild.member().press(question.buttons[0].customId);
    expect(stolen.text).toContain('expired');
    await question.click('This one', { nth: 1 });
    expect(await titlesIn(member, 'Road')).toEqual(['Echo Two']);
  });

  it('takes a link or Artist - Title that the catalogue lacks, after offering what is near', async () => {
    const member = guild.member();
    const question = await member.run('playlist add', { track: 'Xia - Charlee' });
    expect(question.text).toContain('Charlie — Xia');
    await question.click('Add as typed');
    await member.run('playlist add', { track: 'Xia - Charlie' });
    await member.run('playlist add', { track: 'https://example.com/a_(b)?c=1' });
    const shown = await member.run('playlist show', { playlist: 'My playlist' });
    expect(rowsOf(shown)).toEqual(['Charlee', 'Charlie', 'A link to example.com']);
    expect(shown.text).toContain('1:00:00');
    expect(shown.links.at(-1)).toBe('https://example.com/a_%28b%29?c=1');
    expect((await member.run('playlist add', { track: 'qqqqqq' })).text).toContain(
      'paste a link, or type it as Artist - Title',
    );
  });

  it("works in a DM, from the member's own entries", async () => {
    const member = guild.member();
    await makePlaylist(member, 'Home', ['Alpha', 'Bravo']);
    const dm = member.inDm();
    await dm.run('playlist create', { name: 'Away' });
    const choices = await dm.suggest('playlist add', 'track', 'brav');
    expect(namesOf(choices)).toEqual(['Bravo — Yan (1:00)']);
    for (const track of [choices[0].value, 'alpha', 'Nobody - Nothing Much'])
      await dm.run('playlist add', { track });
    expect(await titlesIn(dm, 'Away')).toEqual(['Bravo', 'Alpha', 'Nothing Much']);
    expect((await guild.member().run('playlist add', { track: choices[0].value })).text).toContain(
      'not shared with you',
    );
  });
});

describe('editing', () => {
  it('removes position 3 of A, B, A, and a repeat after a restart removes nothing more', async () => {
    const member = guild.member();
    const made = await makePlaylist(member, 'Mix', ['Alpha', 'Bravo', 'Alpha']);
    const removal = await member.run('playlist remove', { playlist: 'Mix', entry: '3' });
    expect(await titlesIn(member, 'Mix')).toEqual(['Alpha', 'Bravo']);
    const add = await member.run('playlist add', { track: 'Charlie' });
    const undoneAdd = await member.run('playlist add', { track: 'Delta' });
    const undo = await member.run('playlist undo');
    await app.restartBot();
    for (const reply of [made, removal, add, undoneAdd, undo]) expect(await reply.repeat()).toBe(true);
    await app.bot.router.idle();
    expect(await titlesIn(member, 'Mix')).toEqual(['Alpha', 'Bravo', 'Charlie']);
    expect(await namesInUsersRow(member)).toEqual(['Mix']);
  });

  it('picks an entry by suggestion, label or words, and refuses a position with the range', async () => {
    const member = guild.member();
    await makePlaylist(member, 'Mix', ['Alpha', 'Bravo', 'Alpha', 'Charlie', 'Alpha']);
    for (const entry of ['0', '6'])
      expect((await member.run('playlist remove', { playlist: 'Mix', entry })).text).toContain('from 1 to 5');
    expect((await member.run('playlist move', { playlist: 'Mix', entry: '1', to: 9 })).text).toContain(
      'from 1 to 5',
    );
    const choices = await member.suggest('playlist remove', 'entry', 'alp', { playlist: 'Mix' });
    expect(namesOf(choices)).toEqual([1, 3, 5].map((n) => `${n}. Alpha — Zed (3:45)`));
    for (const entry of [choices[2].name, choices[0].value, 'charlie'])
      await member.run('playlist remove', { playlist: 'Mix', entry });
    expect(await titlesIn(member, 'Mix')).toEqual(['Bravo', 'Alpha']);
  });

  it('moves, by command and by buttons', async () => {
    const member = guild.member();
    await makePlaylist(member, 'Mix', ['Alpha', 'Bravo', 'Charlie']);
    await member.run('playlist move', { playlist: 'Mix', entry: 'Alpha', to: 3 });
    await member.run('playlist add', { track: 'Delta' });
    expect(await titlesIn(member, 'Mix')).toEqual(['Bravo', 'Charlie', 'Alpha', 'Delta']);
    const reply = await (await member.run('playlist show', { playlist: 'Mix' })).select('4. Delta');
    for (const label of ['To top', 'Down', 'Back']) await reply.click(label);
    expect(rowsOf(reply)).toEqual(['Bravo', 'Delta', 'Charlie', 'Alpha']);
    await (await reply.select('1. Bravo')).click('Remove');
    expect(await titlesIn(member, 'Mix')).toEqual(['Delta', 'Charlie', 'Alpha']);
  });

  it('ignores the row that a move racing a removal leaves', async () => {
    const member = guild.member();
    await makePlaylist(member, 'Mix', ['Alpha', 'Bravo']);
    const [playlist] = await app.store.playlists.ownedBy(member.id);
    const [entry] = await app.store.entries.all(playlist);
    await member.run('playlist remove', { playlist: 'Mix', entry: '1' });
    await app.store.entries.write(playlist, {
      added: [],
      removed: [],
      moved: [{ id: entry.id, to: 'a0' }],
      at: Date.now() * 1000 + 1000,
    });
    expect(await titlesIn(member, 'Mix')).toEqual(['Bravo']);
    expect((await member.run('playlist list')).text).toContain('1 track · 1:00');
  });

  it('sorts, shuffles, dedupes and copies', async () => {
    const member = guild.member();
    const added = ['Bravo', 'Delta', 'Charlie', 'Alpha', 'Bravo'];
    await makePlaylist(member, 'Mix', added);
    const sorted = async (by) => {
      await member.run('playlist sort', { playlist: 'Mix', by });
      return titlesIn(member, 'Mix');
    };
    expect(await sorted('title')).toEqual(added.toSorted());
    expect(await sorted('artist')).toEqual(['Delta', 'Charlie', 'Bravo', 'Bravo', 'Alpha']);
    expect(await sorted('length')).toEqual(['Bravo', 'Bravo', 'Alpha', 'Charlie', 'Delta']);
    const shuffles = [];
    for (let n = 0; n < 6; n++) shuffles.push(await sorted('shuffle'));
    expect(new Set(shuffles.map(String)).size).toBeGreaterThan(1);
    expect(shuffles[5].toSorted()).toEqual(added.toSorted());
    expect(await sorted('added')).toEqual(added);
    expect((await member.run('playlist copy', { playlist: 'Mix' })).text).toContain('Mix (2)');
    expect((await member.run('playlist dedupe', { playlist: 'Mix' })).text).toContain('Removed 1 duplicate');
    expect(await titlesIn(member, 'Mix')).toEqual(added.slice(0, 4));
    expect(await titlesIn(member, 'Mix (2)')).toEqual(added);
  });
});
