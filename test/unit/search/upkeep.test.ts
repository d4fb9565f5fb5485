import { utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { IndexFolder } from '../../../src/search/index/index-folder.ts';
import { IndexUpkeep } from '../../../src/search/index/upkeep.ts';
import { scratchFolder } from '../../support/program.ts';

/** Takes the sizes of the saved indexes, most recently used first. Each server has its catalogue's id. */
async function loadedAtStart(...sizes) {
  const path = scratchFolder();
  sizes.forEach((bytes, age) => {
    const file = join(path, `${bytes}.index`);
    writeFileSync(file, Buffer.alloc(bytes));
    utimesSync(file, 1000 - age, 1000 - age);
  });
  const loaded = [];
  const search = { budget: 100, prepare: async ({ catalogId }) => loaded.push(Number(catalogId)) };
  const catalogs = {
    allCurrent: async () => sizes.map((bytes) => [`${bytes}`, `${bytes}`]),
    current: async (catalogId) => ({ catalogId, version: 1, tracks: 10_000 }),
  };
  await new IndexUpkeep(search, new IndexFolder(path), catalogs, () => true).afterStart();
  return loaded;
}

test('a start loads the most recently used indexes that fit the budget', async () => {
  expect(await loadedAtStart(40, 60, 10)).toEqual([40, 60]);
});

test('a start loads an index above the budget only if it was used last', async () => {
  expect(await loadedAtStart(500, 600, 40)).toEqual([500, 40]);
});

test('an index above the budget keeps no smaller one from being loaded', async () => {
  expect(await loadedAtStart(40, 500, 60)).toEqual([40, 60]);
});
