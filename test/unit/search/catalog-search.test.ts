import {
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, onTestFinished, test } from 'vitest';
import { indexIfReady } from '../../../src/commands/lookup/search-index.ts';
import { CatalogSearch } from '../../../src/search/catalog-search.ts';
import { IndexFolder } from '../../../src/search/index/index-folder.ts';
import { StorageUnavailable } from '../../../src/support/errors.ts';
import { scratchFolder } from '../../support/program.ts';
import { names, times, titles, track } from './made-up.ts';

const limit = 25;
const WAIT_MS = 20_000;
const rhapsody = track('Bohemian Rhapsody', 'Queen', {
  album: 'A Night at the Opera',
  genres: ['Hard Rock'],
  musicFile: 'https://example.com/rhapsody',
});
const tracks = [track('Overdue', 'Bohemia'), track("Don't Stop", 'AC/DC'), track('東京の夜'), rhapsody];
/** Its total decides how a catalogue is built, so a few tracks can stand for many. */
const catalog = { catalogId: 'first', version: 5, tracks: 10_000 };

let path;
const file = () => join(path, 'first.index');
beforeEach(() => {
  path = join(scratchFolder(), 'search');
});

function start(feed = {}) {
  const search = new CatalogSearch(
    {
      async *scan() {
        yield tracks;
      },
      editsBetween: async () => null,
      ...feed,
    },
    { memoryBytes: 2 ** 28, folder: new IndexFolder(path), log: { warn() {} } },
  );
  onTestFinished(() => search.close());
  return search;
}

async function expectWhole(search, wanted = catalog) {
  const index = await search.open(wanted, WAIT_MS);
  for (const query of ['bohemian rhapsody', 'rhapsdoy', 'night opera', rhapsody.musicFile])
    expect(titles(index.tracks(query, { limit }))).toEqual([rhapsody.title]);
  expect(names(index.albums('opera', limit))).toEqual([rhapsody.album]);
  return index;
}

test('a saved index is private, and serves several processes, which each edit their own copy', async () => {
  const first = start();
  await expectWhole(first);
  expect([path, file()].map((each) => statSync(each).mode & 0o777)).toEqual([0o700, 0o600]);
  const edits = [
    { before: rhapsody, after: null },
    { before: null, after: track('Zebra') },
  ];
  const second = start({ editsBetween: async () => edits });
  const index = await second.open({ ...catalog, version: 6 }, WAIT_MS);
  expect(second.stats).toMatchObject({ loads: 1, catchUps: 1, builds: 0 });
  expect(titles(index.tracks('zebar', { limit }))).toEqual(['Zebra']);
  expect(names(index.genres('', limit))).toEqual(['No genre']);
  expect(readdirSync(path)).toEqual(['first.index']);

  await expectWhole(start());
  truncateSync(file());
  rmSync(path, { recursive: true });
  await expectWhole(first);
});

test('a file that is damaged, of another catalogue or of an unreachable version is built anew', async () => {
  await expectWhole(start());
  const saved = readFileSync(file());
  const cases = [
    [() => writeFileSync(file(), saved.with(saved.indexOf('Rhapsody'), 0x58)), {}],
    [() => truncateSync(file(), 8192), {}],
    [() => renameSync(file(), join(path, 'second.index')), { catalogId: 'second' }],
    [() => {}, { version: 4 }],
    [() => {}, { version: 6 }],
  ];
  for (const [spoil, changes] of cases) {
    writeFileSync(file(), saved);
    spoil();
    const search = start();
    await expectWhole(search, { ...catalog, ...changes });
    expect(search.stats.builds).toBe(1);
  }
});

test('without a folder to write to, the index is built in memory', async () => {
  writeFileSync(path, 'not a folder');
  await expectWhole(start());
});

test('a build that the database cuts short leaves nothing, and the next request tries again', async () => {
  let isDown = true;
  const search = start({
    async *scan() {
      yield tracks;
      if (isDown) throw new StorageUnavailable();
    },
  });
  await expect(search.open(catalog, WAIT_MS)).rejects.toThrow(StorageUnavailable);
  expect(existsSync(path)).toBe(false);
  isDown = false;
  await expectWhole(search);
});

test('half-read catalogues suggest nothing, hold up no small one, and stop when search closes', async () => {
  const search = start({
    async *scan(catalogId) {
      yield tracks.slice(0, 1);
      while (catalogId !== 'small')
        yield await new Promise((resolve) =>
          setTimeout(
            resolve,
            20,
            times(500, () => tracks[0]),
          ),
        );
    },
  });
  const large = times(3, (n) => ({ catalogId: `large ${n}`, version: 1, tracks: 500_000 }));
  for (const index of await Promise.all(large.map((each) => indexIfReady({ search }, each))))
    expect(index.tracks('bohemian rhapsody', { limit }).hits).toEqual([]);
  expect(await search.open({ catalogId: 'small', version: 1, tracks: 1 }, WAIT_MS)).not.toBeNull();
  await search.close();
  expect(existsSync(path)).toBe(false);
});

test('a catalogue of many pages is indexed whole, and so is its saved copy', async () => {
  const pages = times(8, (page) => times(1000, (n) => track(`Song ${page} of ${n}`, `Artist ${n}`)));
  const feed = { scan: () => [...pages, tracks] };
  for (const counts of [{ builds: 1 }, { loads: 1, builds: 0 }]) {
    const search = start(feed);
    const index = await expectWhole(search);
    for (const { title, artist, id } of pages.flatMap((page) => [page[0], page.at(-1)]))
      expect(index.tracks(`${title} ${artist}`, { limit }).clear.id).toBe(id);
    expect(search.stats).toMatchObject(counts);
  }
});

test('an index is built anew once its edits would pass 2,000', async () => {
  let made = 0;
  const search = start({
    editsBetween: async (_id, _after, _upTo, max) =>
      max < 900 ? null : times(900, () => ({ before: null, after: track(`Song ${++made}`) })),
  });
  const builds = [];
  for (const version of [5, 6, 7, 8]) {
    await expectWhole(search, { ...catalog, version });
    builds.push(search.stats.builds);
  }
  expect(builds).toEqual([1, 1, 1, 2]);
});
