import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { eraseMember } from '../../../src/actions/members/erase.ts';
import { commands } from '../../../src/commands/all.ts';
import { useApp } from '../../support/app.ts';
import { csvFile, importFile, manyRows, serverWith } from '../../support/catalog.ts';
import { importPlaylist } from '../../support/playlists.ts';
import { makePlaylist, rowsOf, titlesIn } from '../../support/replies.ts';

const app = useApp({ MAX_PLAYLIST_ENTRIES: '60' });

const COLUMNS = [
  'artist',
  'track',
  'album',
  'genre',
  'track_length_in_seconds',
  'year',
  'track_number',
  'cover',
];
const SHORE = Array.from({ length: 14 }, (_, at) => [
  'Nora Vale',
  `Wave ${14 - at}`,
  'Shore',
  'Folk',
  200 + at,
  2019,
  at + 1,
  'https://example.org/c.jpg',
]);
/** 4,000 songs by 100 artists, one in ten of them jazz, from 1960 to 2009. */
const OTHERS = Array.from({ length: 4000 }, (_, at) => [
  `Artist ${at % 100}`,
  `Song ${at}`,
  '',
  Math.floor(at / 100) % 10 ? 'Rock' : 'Jazz',
  150 + ((at * 37) % 200),
  1960 + (Math.floor(at / 7) % 50),
]);

let guild;
beforeAll(async () => {
  const made = await serverWith(app);
  guild = made.guild;
  const again = ['Nora Vale', 'Wave 1 (Remastered)', 'Best Of', 'Folk', 213];
  await importFile(
    made.admin,
    csvFile([...SHORE, again, ['Nora Vale', 'Untimed', '', 'Folk'], ...OTHERS], COLUMNS),
  );
});

async function tracksOf(member) {
  const [playlist] = await app.store.playlists.ownedBy(member.id);
  return (await app.store.entries.all(playlist)).map(({ track }) => track);
}
const minutesOf = (tracks) => tracks.reduce((sum, { seconds }) => sum + seconds, 0) / 60;

describe('Add all', () => {
  it('adds a whole album in its order, with one Undo', async () => {
    const ann = guild.member();
    await makePlaylist(ann, 'Mine', ['Wave 3']);
    const reply = await (await ann.run('tracks album', { album: 'Shore' })).click('Add all');
    expect(reply.text).toMatch(
      /Added 14 tracks from Shore to Mine, which now has 15 tracks.\n1 of them was already there/,
    );
    expect(await titlesIn(ann, 'Mine')).toEqual(['Wave 3', ...SHORE.map(([, title]) => title)]);
    await reply.click('Undo');
    expect(await titlesIn(ann, 'Mine')).toEqual(['Wave 3']);
  });

  it('adds a whole artist, and nothing where not all would fit', async () => {
    const ann = guild.member();
    const page = await ann.run('tracks artist', { artist: 'Artist 7' });
    expect((await page.click('Add all')).text).toContain('Added 40 tracks from Artist 7 to My playlist');
    expect((await page.click('Add all')).text).toContain(
      'has room for only 20 more, since the limit is 60 entries',
    );
    expect(await tracksOf(ann)).toHaveLength(40);
  });

  it('makes no first playlist for more tracks than one can hold', async () => {
    const rows = Array.from({ length: 61 }, (_, at) => ['Busy', `Song ${at}`]);
    const { ann } = await serverWith(app, rows);
    const reply = await (await ann.run('tracks artist', { artist: 'Busy' })).click('Add all');
    expect(await app.store.playlists.ownedBy(ann.id)).toEqual([]);
    expect(reply.text).toContain('more tracks than a playlist can hold, since the limit is 60 entries');
  });

  it('adds the page of results that is shown', async () => {
    const ann = guild.member();
    const page = await (await ann.run('tracks search', { query: 'wave' })).click('Next');
    await page.click('Add all');
    expect(await titlesIn(ann, 'My playlist')).toEqual(rowsOf(page));
    expect(rowsOf(page)).toHaveLength(5);
  });
});

describe('/playlist fill', () => {
  async function fill(options, titles = []) {
    const member = guild.member();
    await makePlaylist(member, 'Mine', titles);
    const reply = await member.run('playlist fill', { playlist: 'Mine', ...options });
    return { member, reply, tracks: await tracksOf(member) };
  }

  it.each([
    [{}, () => true],
    [{ genre: 'jazz' }, ({ genres }) => genres[0] === 'Jazz'],
    [{ years: '80s' }, ({ year }) => year >= 1980 && year <= 1989],
    [
      { genre: 'Rock', years: '1990-1994' },
      ({ genres, year }) => genres[0] === 'Rock' && year >= 1990 && year <= 1994,
    ],
  ])('tops up to within a minute from %o, with no artist twice', async (filter, fits) => {
    const { tracks } = await fill({ minutes: 90, ...filter }, ['Wave 3']);
    expect(Math.abs(minutesOf(tracks) - 90)).toBeLessThanOrEqual(1);
    expect(tracks.slice(1).filter((track) => !fits(track))).toEqual([]);
    expect(tracks.length - new Set(tracks.map(({ artist }) => artist)).size).toBeLessThanOrEqual(1);
  });

  it('finds every track of a narrow choice in a large catalogue', async () => {
    const { admin, ann } = await serverWith(app);
    const rows = manyRows(30_000).map(([artist, title], at) => [artist, title, 180, at % 1500 ? 2000 : 1955]);
    await importFile(admin, csvFile(rows, ['artist', 'track', 'length', 'year']));
    await makePlaylist(ann, 'Mine', []);
    const { text } = await ann.run('playlist fill', { playlist: 'Mine', minutes: 60, years: '1955' });
    expect(text).toContain('Added 20 tracks');
  });

  it('repeats no song, and says when that leaves it short', async () => {
    const { reply, tracks, member } = await fill({ minutes: 120, artist: 'nora vale' }, ['Wave 3']);
    expect(reply.text).toMatch(/Added 13 tracks.*as near as the matching tracks come/s);
    expect(new Set(tracks.map(({ title }) => title.replace(' (Remastered)', ''))).size).toBe(14);
    expect(
      (await member.run('playlist fill', { playlist: 'Mine', minutes: 120, genre: 'Folk' })).text,
    ).toContain('No track was found that matches');
  });

  it('tries again in place of what it added, and one Undo goes back to the start', async () => {
    const { member, reply, tracks } = await fill({ minutes: 30, genre: 'Jazz', years: '1960-2009' }, [
      'Wave 3',
    ]);
    await member.run('playlist add', { track: 'Wave 5' });
    await reply.click('Try again');
    const again = await tracksOf(member);
    expect(
      again.filter(({ id }) => tracks.some((track) => track.id === id)).map(({ title }) => title),
    ).toEqual(['Wave 3']);
    expect(Math.abs(minutesOf(again) - 30)).toBeLessThanOrEqual(1);
    await reply.click('Undo');
    expect(await titlesIn(member, 'Mine')).toEqual(['Wave 3', 'Wave 5']);
    expect((await member.run('playlist undo')).text).toContain('Undid adding Wave 5');
  });

  it('reads only a part of the catalogue', async () => {
    const execute = vi.spyOn(Object.getPrototypeOf(app.store.db.client), 'execute');
    onTestFinished(() => execute.mockRestore());
    await fill({ minutes: 60 });
    const rows = execute.mock.settledResults.reduce((sum, { value }) => sum + (value?.rows?.length ?? 0), 0);
    expect(rows).toBeGreaterThan(300);
    expect(rows).toBeLessThan(OTHERS.length / 4);
  });

  it.each([
    [{ minutes: 3 }, 'already lasts 3:31'],
    [{ minutes: 0 }, 'from 1 to 9,999 minutes'],
    [{ minutes: 30, years: 'long ago' }, '“long ago” names no years'],
    [{ minutes: 600 }, 'has room for only 59 more'],
  ])('refuses %o', async (options, reason) => {
    const { reply, tracks } = await fill(options, ['Wave 3']);
    expect([reply.text, tracks.length]).toEqual([expect.stringContaining(reason), 1]);
  });
});

it("a playlist's card lets its owner share, sort and export it", async () => {
  const [ann, bob] = [guild.member(), guild.member()];
  await makePlaylist(ann, 'Card', ['Wave 9', 'Wave 3']);
  const card = await ann.run('playlist show', { playlist: 'Card' });
  await (await card.click('Sort')).click('Title');
  await (await card.click('Share')).click('Let them view');
  const [file] = (await (await card.click('Export')).click('Text')).files;
  expect(`${file.data}`).toMatch(/Wave 3\s+Nora Vale - Wave 9/);
  const seen = await bob.run('playlist show', { playlist: 'Card' });
  expect(seen.buttons.map(({ label }) => label)).toEqual(['Play', 'Post to channel', 'Copy']);
});

it('/help mentions every command by the id that Discord gave it', async () => {
  const { standIn } = app.discord;
  const all = await (await guild.member().run('help')).click('All commands');
  const mentions = [...all.raw.matchAll(/<\/([a-z ]+):(\d+)>/g)];
  const idOf = (name) =>
    standIn.commands.list(false).find((command) => command.name === name.split(' ')[0]).id;
  expect(mentions.map(([, name, id]) => [name, id]).sort()).toEqual(
    commands.map(({ name }) => [name, idOf(name)]).sort(),
  );
});

it('a long playlist, which is kept in memory, shows the changes of this process and of any other', async () => {
  await app.restartBot({ MAX_PLAYLIST_ENTRIES: '1000' });
  const [ann, bob] = [guild.member(), guild.member({ name: 'Bob' })];
  const playlist = await importPlaylist(app, ann, 'Long', manyRows(300));
  await ann.run('playlist share', { playlist: 'Long', access: 'edit' });
  const top = async () => rowsOf(await ann.run('playlist show', { playlist: 'Long' })).slice(0, 3);
  expect(await top()).toEqual(['Song 0', 'Song 1', 'Song 2']);

  await ann.run('playlist remove', { playlist: 'Long', entry: '1' });
  await bob.run('playlist add', { playlist: 'Long', track: 'Wave 3' });
  await ann.run('playlist move', { playlist: 'Long', entry: 'wave', to: 2 });
  expect(await top()).toEqual(['Song 1', 'Wave 3', 'Song 2']);
  expect((await ann.run('playlist add', { track: 'Wave 3' })).text).toMatch(/301 tracks.*already there/s);

  // The test's store has a client of its own, as another process would.
  for (const title of ['Song 1', 'Song 2']) {
    const removed = (await app.store.entries.all(playlist)).filter(({ track }) => track.title === title);
    await app.store.entries.write(playlist, {
      added: [],
      moved: [],
      removed,
      at: await app.store.db.clock.next(),
    });
    expect(await top()).not.toContain(title);
  }
  await eraseMember(app.store, bob.id);
  expect((await ann.run('playlist show', { playlist: 'Long' })).text).toContain('added by a former member');
  await ann.run('playlist sort', { playlist: 'Long', by: 'title' });
  expect(await top()).toEqual(['Song 3', 'Song 4', 'Song 5']);
});
