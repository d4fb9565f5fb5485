import { beforeAll, describe, expect, it } from 'vitest';
import { useApp } from '../support/app.ts';
import { csvFile, manyRows, serverWith } from '../support/catalog.ts';
import { makePlaylist, rowsOf, titlesIn } from '../support/replies.ts';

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
    expect((await reply.click('Import')).text).toContain('1 matched the catalogue, 1 kept');
    expect(await titlesIn(member, 'Chosen')).toEqual(['Song 1', 'Else']);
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
