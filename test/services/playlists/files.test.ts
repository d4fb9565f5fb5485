import { beforeAll, describe, expect, it } from 'vitest';
import { AlreadyPerformed } from '../../../src/actions/playlists/perform.ts';
import { importPlaylists } from '../../../src/actions/playlists/several.ts';
import { parseSettings } from '../../../src/support/settings.ts';
import { useApp } from '../../support/app.ts';
import { csvFile, manyRows, serverWith } from '../../support/catalog.ts';
import { makePlaylist, rowsOf, titlesIn } from '../../support/replies.ts';

const app = useApp();

let guild;
beforeAll(async () => {
  ({ guild } = await serverWith(app, manyRows(50)));
});

const upload = (member, file, name) =>
  member.run('playlist import', { file, ...(name && { name }) }, { timeout: 50_000 });
async function tracksIn(member) {
  const playlists = await app.store.playlists.ownedBy(member.id);
  return Promise.all(
    playlists.map(async (playlist) => (await app.store.entries.all(playlist)).map(({ track }) => track)),
  );
}

describe('/playlist import', () => {
  it.each([101, 5001])('keeps all of %i rows in order, and can be undone', async (count) => {
    const member = guild.member();
    const rows = manyRows(count).reverse();
    const { text } = await upload(
      member,
      csvFile(rows.map(([artist, title]) => [artist.toUpperCase(), title])),
    );
    expect(text).toContain(`50 matched the catalogue, ${(count - 50).toLocaleString('en')} kept as your own`);
    const [tracks] = await tracksIn(member);
    expect(tracks.map(({ title }) => title)).toEqual(rows.map(([, title]) => title));
    expect(tracks.at(-1)).toMatchObject({ artist: 'Artist 0', seconds: 100 });
    const shown = await member.run('playlist show', { playlist: 'tracks' });
    expect(shown.text).toContain(`${count.toLocaleString('en')} tracks`);
    expect(rowsOf(await shown.click('Last'))).toEqual(['Song 0']);
    expect(rowsOf(await shown.select(count > 101 ? 'From 211' : 'From 11'))[0]).toBe(
      `Song ${count > 101 ? 4790 : 90}`,
    );
    await member.run('playlist undo');
    expect(await tracksIn(member)).toEqual([]);
  });

  it('refuses one row more than the limit, and makes nothing', async () => {
    const member = guild.member();
    expect((await upload(member, csvFile(manyRows(10_001)))).text).toContain('more than 10,000 tracks');
    expect(await tracksIn(member)).toEqual([]);
  });

  it('never overwrites a playlist, keeps repeats, and returns unusable rows', async () => {
    const member = guild.member().inDm();
    await makePlaylist(member, 'tracks', ['Kept - Safe']);
    const file = csvFile([
      ['A', 'One'],
      ['', 'Nameless'],
      ['A', 'One'],
    ]);
    expect((await upload(member, file, 'TRACKS')).text).toContain('already have a playlist');
    const reply = await upload(member, file);
    expect(reply.files[0].data.toString()).toContain('Nameless');
    expect([await titlesIn(member, 'tracks'), await titlesIn(member, 'tracks (2)')]).toEqual([
      ['Safe'],
      ['One', 'One'],
    ]);
  });

  it('asks for columns that it cannot tell, and whether the first row is a track', async () => {
    const member = guild.member();
    const reply = await upload(member, { name: 'bare.csv', data: 'Song 1,Artist 0\nElse,Other\n' }, 'Chosen');
    await reply.click('First row: a header');
    await reply.select('Artist: Artist 0');
    await reply.select('Title: Song 1');
    expect((await reply.click('Import')).text).toContain(
      '1 matched the catalogue, 1 kept as your own entry.',
    );
    expect(await titlesIn(member, 'Chosen')).toEqual(['Song 1', 'Else']);
  });
});

describe('a file with several playlists', () => {
  const fileOf = (rows) => ({
    name: 'library.csv',
    data: `Track name,Artist name,Playlist name\n${rows.map(([title, list]) => `${title},Artist 0,${list}\n`).join('')}`,
  });
  const FILE = fileOf([
    ['Song 7', 'Road'],
    ['Night', 'Home'],
    ['Dawn', 'Road'],
    ['Noon', ''],
  ]);
  const namesOf = async (member) => (await app.store.playlists.ownedBy(member.id)).map(({ name }) => name);

  it('gives them all, each under a free name of its own, with one Undo', async () => {
    const member = guild.member();
    await makePlaylist(member, 'home', ['Kept - Safe']);
    const reply = await (await upload(member, FILE)).click('Import all');
    expect(reply.text).toMatch(/4 tracks into 3 new playlists.*\n1 matched/);
    expect(await namesOf(member)).toEqual(['home', 'Road', 'Home (2)', 'library']);
    expect(await titlesIn(member, 'Road')).toEqual(['Song 7', 'Dawn']);
    expect((await reply.click('Undo')).text).toContain('Undid importing 3 playlists');
    expect(await namesOf(member)).toEqual(['home']);
  });

  it('joins them under the chosen name', async () => {
    const member = guild.member();
    await (await upload(member, FILE, 'Mine')).click('Join into one');
    expect(await titlesIn(member, 'Mine')).toEqual(['Song 7', 'Night', 'Dawn', 'Noon']);
  });

  it('pages through more than a member may own, and takes them only one at a time', async () => {
    const member = guild.member();
    const chooser = await upload(
      member,
      fileOf(Array.from({ length: 130 }, (_, n) => [`Tune ${n}`, `List ${n}`])),
    );
    expect((await chooser.click('Import all')).text).toContain('130 playlists, and you have room for 100');
    await chooser.click('Next');
    expect((await chooser.select('27. List 26')).text).toContain('0 matched');
    expect([await namesOf(member), await titlesIn(member, 'List 26')]).toEqual([['List 26'], ['Tune 26']]);
  });

  it('makes only what is missing when the interaction comes again', async () => {
    const member = guild.member();
    const actor = { userId: member.id, guildId: guild.id, name: 'Ann', interactionId: '1451234567890123456' };
    const deps = { store: app.store, settings: parseSettings({}) };
    const lists = ['One', 'Two'].map((name) => ({ name, tracks: [] }));
    await importPlaylists(deps, actor, lists.slice(0, 1));
    await importPlaylists(deps, actor, lists);
    await expect(importPlaylists(deps, actor, lists)).rejects.toBeInstanceOf(AlreadyPerformed);
    expect(await namesOf(member)).toEqual(['One', 'Two']);
  });
});

describe('/playlist export', () => {
  it.each(['csv', 'm3u', 'xspf', 'text'])('writes %s that imports again', async (format) => {
    const member = guild.member();
    const titles = ['Yes, "No"', 'Años 夜', '=1+1', "'Til Dawn", 'Song 7'];
    await upload(member, csvFile(titles.map((title) => ['Artist 0', title])), '夜 / mix');
    const [file] = (await member.run('playlist export', { playlist: '夜 / mix', format })).files;
    await upload(member, file, 'Again');
    const [original, again] = await tracksIn(member);
    expect(original.map(({ title }) => title)).toEqual(titles);
    expect(again).toEqual(original);
  });
});
