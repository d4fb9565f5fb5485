import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { addTrack } from '../../../src/actions/catalog/hand-edits.ts';
import { catalogFeed } from '../../../src/data/catalog/feed.ts';
import { localInteractionId, timeUuidOf } from '../../../src/music/ids.ts';
import { parseOwnTrack } from '../../../src/music/links/own-track.ts';
import { CatalogSearch } from '../../../src/search/catalog-search.ts';
import { IndexFolder } from '../../../src/search/index/index-folder.ts';
import { createLog } from '../../../src/support/log.ts';
import { useApp } from '../../support/app.ts';
import { csvFile, importFile, manyRows, serverWith } from '../../support/catalog.ts';
import { namesOf, pagesOf, rowsOf } from '../../support/replies.ts';

const app = useApp();
const savedIn = () => join(app.settings.PLAYLIST_HOME, 'search', app.settings.CASSANDRA_KEYSPACE);

/** A suggestion waits only briefly for the index, so a command, which waits until it is whole, goes first. */
async function suggested(member, typed) {
  await member.run('tracks search', { query: 'anything' });
  return namesOf(await member.suggest('tracks info', 'track', typed));
}
const titlesFor = async (member, typed) =>
  (await suggested(member, typed)).map((label) => label.split(' — ')[0]);

describe('search', () => {
  let ann;
  beforeAll(async () => {
    const rows = [
      ['Danser', 'Rødgrød', 'Smørrebrød'],
      ['DJ', 'Intro-Sunrise'],
      ['歌手', '東京の夜'],
      ['AC/DC', 'Thunderstruck', 'Hard Rock'],
      ['Zaz', 'Café'],
      ['!!!', 'Heart'],
    ];
    ({ ann } = await serverWith(app, [...rows, ...manyRows(25)]));
  });

  it.each([
    ['rodgrod', 'Rødgrød'],
    ['sunrise', 'Intro-Sunrise'],
    ['夜', '東京の夜'],
    ['acdc', 'Thunderstruck'],
    ['thund ac', 'Thunderstruck'],
    ['thundrestruck', 'Thunderstruck'],
    ['cafe\u0301', 'Café'],
    ['!!!', 'Heart'],
  ])('finds by %s', async (query, title) => {
    expect(rowsOf(await ann.run('tracks search', { query }))).toEqual([title]);
    expect(await titlesFor(ann, query)).toEqual([title]);
  });

  it('serves artist and genre options, picked or typed', async () => {
    await ann.run('tracks search', { query: 'acdc' });
    const [artist] = await ann.suggest('tracks artist', 'artist', 'acdc');
    const [genre] = await ann.suggest('tracks genre', 'genre', 'smorre');
    expect([artist.name, genre.name]).toEqual(['AC/DC', 'Smørrebrød']);
    for (const typed of [artist.value, 'acdc'])
      expect(rowsOf(await ann.run('tracks artist', { artist: typed }))).toEqual(['Thunderstruck']);
    for (const typed of [genre.value, 'smorrebrod'])
      expect(rowsOf(await ann.run('tracks genre', { genre: typed }))).toEqual(['Rødgrød']);
    const question = await ann.run('tracks artist', { artist: 'artist' });
    expect(question.buttons).toHaveLength(3);
    expect((await question.click('This one')).text).toMatch(/^Artist \d\n\d+ tracks/);
  });

  it('takes an artist without "The", one song on two albums, and a label that names its album', async () => {
    const { admin, bob } = await serverWith(app);
    const rows = [
      ['The Owls', 'Night Air', 'Studio', 100],
      ['The Owls', 'Night Air', 'Live', 200],
      ['The Owls with Guest', 'Duet'],
    ];
    await importFile(admin, csvFile(rows, ['artist', 'track', 'album', 'seconds']));
    expect(rowsOf(await bob.run('tracks artist', { artist: 'owls' }))).toEqual(['Night Air', 'Night Air']);
    expect((await bob.run('playlist add', { track: 'owls night' })).text).toContain('Added Night Air');
    const labels = await suggested(bob, 'night');
    expect(labels.sort()).toEqual([
      'Night Air — The Owls · Live (3:20)',
      'Night Air — The Owls · Studio (1:40)',
    ]);
    expect((await bob.run('tracks info', { track: labels[0] })).text).toContain('Live\nNo genre · 3:20');
  });

  it('pages its results', async () => {
    expect(
      new Set((await pagesOf(await ann.run('tracks search', { query: 'artist: song' }))).flat()).size,
    ).toBe(25);
  });
});

describe('the index', () => {
  it("follows another process's hand edit and small import without rereading, and a replace by rereading", async () => {
    const { guild, admin, ann } = await serverWith(app, manyRows(30));
    await ann.run('tracks search', { query: 'song' });
    const { builds } = app.bot.search.stats;
    await addTrack(
      app,
      { guildId: guild.id, id: timeUuidOf(localInteractionId()) },
      parseOwnTrack('Someone - Zebra'),
    );
    expect(await titlesFor(ann, 'zebra')).toEqual(['Zebra']);
    await importFile(admin, csvFile([['Someone', 'Zebra Crossing']]));
    await admin.run('catalog remove', { track: 'zebra' });
    expect(await titlesFor(ann, 'zebra')).toEqual(['Zebra Crossing']);
    expect(app.bot.search.stats.builds).toBe(builds);
    await importFile(admin, csvFile([['Else', 'Zebra Finch']]), { mode: 'replace' });
    expect(rowsOf(await ann.run('tracks search', { query: 'zebra' }))).toEqual(['Zebra Finch']);
  });

  it('is built when an import ends, loaded at a start, and deleted with its catalogue', async () => {
    await app.restartBot();
    const { guild, admin, ann } = await serverWith(app, manyRows(2100));
    const { catalogId } = await app.store.catalogs.current(guild.id);
    await expect.poll(() => app.bot.search.stats.builds).toBe(1);
    await admin.run('catalog remove', { track: 'Song 2099' });

    const orphan = join(savedIn(), '00000000-0000-4000-8000-000000000000.index');
    writeFileSync(orphan, 'of a catalogue that went while the bot was away');
    await app.restartBot();
    await expect.poll(() => app.bot.search.stats).toMatchObject({ loads: 1, catchUps: 1, builds: 0 });
    expect(await titlesFor(ann, 'song 209')).not.toContain('Song 2099');
    expect(await titlesFor(ann, 'song 2098')).toEqual(['Song 2098']);
    expect(readdirSync(savedIn())).toEqual([`${catalogId}.index`]);

    await importFile(admin, csvFile([['Else', 'Zebra Finch']]), { mode: 'replace' });
    await expect.poll(() => existsSync(join(savedIn(), `${catalogId}.index`))).toBe(false);
  });

  it("suggests a small catalogue's tracks at the first key", async () => {
    const { ann } = await serverWith(app, [...manyRows(20), ['Queen', 'Bohemian Rhapsody']]);
    expect(namesOf(await ann.suggest('tracks info', 'track', 'queen boh'))).toEqual([
      expect.stringContaining('Bohemian Rhapsody — Queen'),
    ]);
  });

  it('answers at once while cold, and keeps within its budget across servers', async () => {
    const catalogs = [];
    for (let n = 0; n < 4; n++)
      catalogs.push(
        await app.store.catalogs.current((await serverWith(app, manyRows(300, { from: n * 1000 }))).guild.id),
      );
    const open = (memoryBytes) =>
      new CatalogSearch(catalogFeed(app.store), {
        memoryBytes,
        folder: new IndexFolder(savedIn()),
        log: createLog(app.settings),
      });
    const roomy = open(2 ** 30);
    expect(await roomy.open(catalogs[0], 0)).toBeNull();
    await roomy.open(catalogs[0], 30_000);
    const budget = roomy.stats.bytes * 2.5;
    await roomy.close();

    const tight = open(budget);
    for (const n of [0, 1, 2, 3, 0]) {
      const index = await tight.open(catalogs[n], 30_000);
      expect(index.tracks(`song ${n * 1000 + 299}`, { limit: 1 }).hits[0].title).toBe(
        `Song ${n * 1000 + 299}`,
      );
      expect(tight.stats.bytes).toBeLessThanOrEqual(budget);
    }
    expect(tight.stats).toMatchObject({ builds: 5, catalogs: 2 });
    await tight.close();
  });
});

describe('stars', () => {
  it('count once per member, rank /tracks hot and suggestions, and can be taken back', async () => {
    const { ann, bob } = await serverWith(app, manyRows(5));
    const first = await ann.run('star', { track: 'Song 3' });
    await (await bob.run('tracks info', { track: 'Song 4' })).click('Star');
    await ann.run('star', { track: 'Song 4' });
    await app.restartBot();
    expect(await first.repeat()).toBe(true);
    await app.bot.router.idle();
    const hot = await bob.run('tracks hot');
    expect(hot.text).toMatch(/Song 4\n.*2 stars\s+Song 3\n.*1 star/);
    await bob.run('playlist add', { track: 'Song 1' });
    expect((await titlesFor(bob, 'song')).slice(0, 2)).toEqual(['Song 4', 'Song 3']);
    expect(await titlesFor(bob, '')).toEqual(['Song 1', 'Song 4', 'Song 3']);
    expect((await ann.run('star', { track: 'Song 3' })).text).toContain('taken back');
    expect(rowsOf(await bob.run('tracks hot'))).toEqual(['Song 4']);
  });

  it('fade by their TTL, and can then be given again', async () => {
    const { ann } = await serverWith(app, manyRows(2));
    await ann.run('star', { track: 'Song 1' });
    await app.restartBot({ STAR_TTL_SECONDS: '1' });
    expect((await ann.run('star', { track: 'Song 0' })).text).toContain('Starred');
    await expect.poll(async () => rowsOf(await ann.run('tracks hot')), { interval: 300 }).toEqual(['Song 1']);
    expect((await ann.run('star', { track: 'Song 0' })).text).toContain('Starred');
  });
});
