// The habits of real Discord that its manual leaves out.
import { PermissionFlagsBits as Permission } from 'discord.js';
import { describe, expect, it, onTestFinished } from 'vitest';
import { inviteLink } from '../../../src/discord/application.ts';
import { useApp } from '../../support/app.ts';
import { csvFile, importFile, manyRows, serverWith } from '../../support/catalog.ts';
import { formOf, makePlaylist, rowsOf } from '../../support/replies.ts';

const app = useApp();

const thai = (length) => 'เพลงรักของเรา'.repeat(length).slice(0, length);
const songs = (count) => manyRows(count).map(([, title]) => title);

describe('a message stays within 10,000 bytes', () => {
  const EXPORTIFY =
    'Track URI,Track Name,Artist URI(s),Artist Name(s),Album URI,Album Name,Album Artist URI(s),Album Artist Name(s),Album Release Date,Album Image URL,Disc Number,Track Number,Track Duration (ms),Track Preview URL,Explicit,Popularity,ISRC,Added By,Added At';

  async function chooserFor(headers, cell) {
    const { admin } = await serverWith(app);
    const rows = [1, 2, 3].map((row) => headers.map((header) => cell(header, row)));
    return (await importFile(admin, csvFile(rows, headers), { preview: true })).click('Choose columns');
  }

  it('with the 19 columns of Exportify, all on offer at once', async () => {
    const headers = EXPORTIFY.split(',');
    const chooser = await chooserFor(headers, (header, row) => `${row} of the values under ${header}`);
    expect(chooser.selects[0].options.map(({ label }) => label)).toEqual(
      headers.map((name) => `Artist: ${name}`),
    );
  });

  it('with 40 columns in Thai, each of which can be reached', async () => {
    const headers = ['artist', 'title', ...Array.from({ length: 38 }, (_, n) => `${n} ${thai(60)}`)];
    const chooser = await chooserFor(headers, (_, row) => `${row}${thai(60)}`);
    const reached = new Set();
    for (let before = -1; reached.size > before; await chooser.click('More columns')) {
      before = reached.size;
      for (const { value } of chooser.selects[0].options) reached.add(value);
    }
    expect(reached.size).toBe(40);
  });

  it('with a page of long Thai names, and drops no row', async () => {
    const rows = Array.from({ length: 10 }, (_, n) => [thai(110), `${n}${thai(110)}`, 'Thai']);
    const { ann } = await serverWith(app, rows);
    await ann.run('playlist import', { file: csvFile(rows), name: 'Mix' });
    for (const page of [
      await ann.run('tracks genre', { genre: 'Thai' }),
      await ann.run('playlist show', { playlist: 'Mix' }),
    ]) {
      expect(rowsOf(page).map((title) => title[0])).toEqual([...'0123456789']);
      expect(page.selects[0].options).toHaveLength(10);
    }
  });

  it('with a question that quotes 2,500 typed characters', async () => {
    const { ann } = await serverWith(app, manyRows(3));
    const { text, buttons } = await ann.run('tracks info', { track: `song ${'*'.repeat(2495)}` });
    expect([text, buttons.length]).toEqual([expect.stringContaining('Which do you mean?'), 3]);
  });
});

describe('the edit form', () => {
  it("shows the track's present values each time that it opens", async () => {
    const { admin } = await serverWith(app, [['ABBA', 'Waterlo']]);
    const saved = await (await formOf(admin.run('catalog edit', { track: 'Waterlo' }))).submit({
      title: 'Waterloo',
    });
    const again = await formOf(saved.click('Edit'));
    expect(again.modal.fields.find(({ label }) => label === 'Title').value).toBe('Waterloo');
  });

  it('is still saved under the id that the first release gave it', async () => {
    const { admin } = await serverWith(app, [['ABBA', 'Waterlo']]);
    const form = await formOf(admin.run('catalog edit', { track: 'Waterlo' }));
    const [, trackId] = form.modal.customId.split(':');
    expect((await form.submit({ title: 'Waterloo' }, { customId: `save1:${trackId}` })).text).toContain(
      'Saved Waterloo',
    );
  });
});

describe('posting', () => {
  it.each([
    ['Send Messages', Permission.SendMessages, (member) => [member, member.inThread()]],
    ['Send Messages in Threads', Permission.SendMessagesInThreads, (member) => [member.inThread(), member]],
  ])('needs %s, and shares nothing without it', async (name, denied, places) => {
    const { guild } = await serverWith(app, manyRows(1));
    const [barred, allowed] = places(guild.member({ denied }));
    await makePlaylist(allowed, 'Mix', ['Song 0']);
    const post = async (member) => [
      await (await member.run('tracks info', { track: 'Song 0' })).click('Post to channel'),
      await (await member.run('playlist show', { playlist: 'Mix' })).click('Post to channel'),
    ];
    for (const { text, ephemeral } of await post(barred))
      expect([text, ephemeral]).toEqual([expect.stringContaining(`the ${name} permission`), true]);
    expect(await app.store.playlists.sharedWith(guild.id)).toEqual([]);
    expect((await post(allowed)).map(({ ephemeral }) => ephemeral)).toEqual([false, false]);
  });
});

describe("an import's late result in a thread", () => {
  async function lateImport(permissions) {
    const { guild, admin } = await serverWith(app);
    guild.allowBot(permissions);
    await app.worker.stop();
    (await admin.inThread().run('catalog import', { file: csvFile(manyRows(2)) })).expireToken();
    await app.restartWorker();
    return { guild, admin };
  }

  it.each([
    ['what the invite link asks for', BigInt(new URL(inviteLink('1')).searchParams.get('permissions'))],
    ['leave to post in threads only', Permission.ViewChannel | Permission.SendMessagesInThreads],
  ])('is posted there, with the name of who asked, given %s', async (_, permissions) => {
    const { guild } = await lateImport(permissions);
    await expect.poll(() => guild.channelMessages[0]?.text).toMatch(/2 added[\s\S]*@Admin/);
    expect(guild.channelMessages[0].message.channelId).toBe(guild.state.threadId);
  });

  it('waits for the admin, untried, where the bot may post only in channels', async () => {
    const tried = app.discord.fail({ route: 'POST /channels', status: 403, code: 50013 });
    onTestFinished(() => app.discord.standIn.faults.clear());
    const { guild, admin } = await lateImport(Permission.ViewChannel | Permission.SendMessages);
    await expect.poll(() => app.store.jobs.noticesFor(guild.id, admin.id)).toHaveLength(1);
    expect(tried.hits).toBe(0);
  });
});

describe("members' names", () => {
  async function jointPlaylist() {
    const server = await serverWith(app, manyRows(2));
    const { guild, ann } = server;
    const editor = guild.member({ name: '*Cy*' });
    await makePlaylist(ann, 'Mix', ['Song 0']);
    await ann.run('playlist share', { playlist: 'Mix', access: 'edit' });
    await editor.run('playlist add', { track: 'Song 1', playlist: 'Mix' });
    await app.restartBot();
    return { ...server, editor };
  }

  it("show to viewers whose app has never met them, also after the bot's restart", async () => {
    const { guild, bob } = await jointPlaylist();
    const page = await bob.run('playlist show', { playlist: 'Mix' });
    const card = await bob.run('tracks info', { track: 'Song 0' });
    expect(page.text).toMatch(/by @Ann[\s\S]*added by @Ann[\s\S]*added by @\*Cy\*/);
    expect((await page.click('Post to channel')).text).toMatch(/by @Ann · shared[\s\S]*added by @\*Cy\*/);
    expect((await card.click('Post to channel')).text).toContain('Posted by @Bob');
    expect((await card.click('Add to…')).text).toContain('shared by @Ann');
    expect((await bob.run('playlist list')).text).toContain('shared by @Ann');
    expect((await guild.member({ admin: true }).run('catalog history')).text).toContain('@Admin');
  });

  it('give way to a mention, and the page still shows, when Discord does not give one', async () => {
    const { bob, editor } = await jointPlaylist();
    app.discord.fail({ route: `GET /users/${editor.id}`, status: 404, code: 10013 });
    expect((await bob.run('playlist show', { playlist: 'Mix' })).text).toContain(`added by <@${editor.id}>`);
  });
});

describe('a select takes the same choice twice running', () => {
  it('when it opens a new message, and when it is refused', async () => {
    const { admin, ann } = await serverWith(app, manyRows(3));
    const list = await ann.run('tracks genre', { genre: 'Rock' });
    const pickTwice = async () => [(await list.select('Song 1')).text, (await list.select('Song 1')).text];
    for (const text of await pickTwice()) expect(text).toMatch(/^Song 1\nArtist 0/);
    await admin.run('catalog remove', { track: 'Song 1' });
    for (const text of await pickTwice()) expect(text).toContain('no longer in the catalogue');
    expect(rowsOf(list)).toEqual(songs(3));
  });

  it('on a posted card, which stays as it was', async () => {
    const { ann, bob } = await serverWith(app);
    await ann.run('playlist import', { file: csvFile(manyRows(31)), name: 'Mix' });
    const posted = await (await ann.run('playlist show', { playlist: 'Mix' })).click('Post to channel');
    for (const _ of [1, 2]) expect(rowsOf(await posted.select('From 31', { as: bob }))).toEqual(['Song 30']);
    expect([rowsOf(posted), posted.pinged]).toEqual([songs(10), []]);
  });
});

it('a link whose host has no dot is offered in the text, not on a button', async () => {
  const { admin } = await serverWith(app);
  const link = 'http://nas:4533/song/1';
  await admin.run('catalog add', { artist: 'A', title: 'Home', link });
  await makePlaylist(admin, 'Mix', ['Home']);
  const entry = await (await admin.run('playlist show', { playlist: 'Mix' })).select(/^1\./);
  expect([entry.links, (await admin.run('tracks info', { track: 'Home' })).links]).toEqual([[link], [link]]);
});

it.each(['Prelude in C#', 'I :heart: you'])('%s is shown whole in every heading', async (name) => {
  const { ann } = await serverWith(app, [[name, name, name]]);
  await makePlaylist(ann, name);
  for (const [command, option] of [
    ['tracks info', 'track'],
    ['tracks artist', 'artist'],
    ['tracks genre', 'genre'],
    ['tracks search', 'query'],
    ['playlist show', 'playlist'],
  ]) {
    expect((await ann.run(command, { [option]: name })).text.split('\n')[0], command).toContain(name);
  }
});

it('the heading of the artists under # keeps its sign', async () => {
  const { ann } = await serverWith(app, [['2Pac', 'Changes']]);
  expect((await ann.run('artists', { letter: '#' })).text).toMatch(/^Artists under #/);
});

describe("a file's name", () => {
  it.each(['Été Vol. 2', 'Мой плейлист', 'Road trip'])(
    '%s.csv names the playlist and the import',
    async (name) => {
      const { admin } = await serverWith(app);
      const file = { ...csvFile(manyRows(1)), name: `${name}.csv` };
      expect((await admin.run('playlist import', { file })).text).toContain(`new playlist ${name}.`);
      expect((await importFile(admin, file)).text.replace('_', ' ')).toContain(`Import of ${name}.csv`);
    },
  );

  it.each([
    ['Мой плейлист', 'Moy-pleylist.csv'],
    ['Été Vol. 2', 'Ete-Vol-2.csv'],
    ['東京', 'DongJing.csv'],
    ['🎵', 'playlist.csv'],
  ])('for the playlist %s is %s', async (playlist, expected) => {
    const { ann } = await serverWith(app);
    await makePlaylist(ann, playlist, ['A - B']);
    expect((await ann.run('playlist export', { playlist })).files.map(({ name }) => name)).toEqual([
      expected,
    ]);
  });
});

it.each([
  ['UPGRADE /gateway', 2],
  ['GET /gateway/bot', 4],
  [/GET \/applications\/.me/, 4],
  [/GET \/applications\/\d+\/commands/, 4],
])('the start gets past a 503 to %s, and logs in once', async (route, times) => {
  const { gateway } = app.discord.standIn;
  const { identifies } = gateway;
  const failing = app.discord.fail({ route, status: 503, times });
  await app.restartBot();
  expect((await app.discord.guild().member().run('register')).text).toContain('now registered');
  expect([failing.hits, gateway.identifies - identifies, gateway.connected.length]).toEqual([times, 1, 1]);
});
