import { expect, it } from 'vitest';
import { ownKeyspace, useApp } from '../support/app.ts';
import { csvFile, ENDED, importFile, manyRows, serverWith } from '../support/catalog.ts';
import { rowsOf } from '../support/replies.ts';

const app = useApp(ownKeyspace());
const PATIENCE_MS = 240_000;

// Deleting these rows one by one would leave twice the tombstones at which Cassandra fails a read.
it('still answers for a genre after 200,000 of its tracks are moved to another, or undone', async () => {
  const { admin, ann } = await serverWith(app, [['Zed', 'Stays', 'Rock']]);
  const importAs = (genre) =>
    importFile(admin, csvFile(manyRows(200_000, { genre: () => genre })), {}, PATIENCE_MS);
  const undo = async () => (await admin.run('catalog undo')).until(ENDED, { timeout: PATIENCE_MS });
  const rock = () => ann.run('tracks genre', { genre: 'Rock' });

  expect((await importAs('Rock')).text).toContain('200,000 added');
  expect((await importAs('Jazz')).text).toContain('200,000 updated');
  expect(rowsOf(await rock())).toEqual(['Stays']);
  await undo();
  expect((await rock()).text).toContain('200,001 tracks');
  await undo();
  expect(rowsOf(await rock())).toEqual(['Stays']);
});
