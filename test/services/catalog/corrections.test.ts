import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { useApp } from '../../support/app.ts';
import { csvFile, ENDED, expectConsistent, importFile, serverWith } from '../../support/catalog.ts';
import { runProgram, scratchFolder } from '../../support/program.ts';
import { labelsOf, titlesIn } from '../../support/replies.ts';

const app = useApp({ MAX_WAITING_IMPORTS: '1' });

const BACKWARDS = { name: 'mix.txt', data: 'Night - Owls\nDawn - Larks\n' };
const TABLE = { name: 'mix.csv', data: 'artist,title,by\nKim,Night,Owls\nAlex,Dawn,Larks\n' };
const SWAP = 'Swap artist and title';
const RIGHT = 'Artist: Owls · Title: Night';

describe('a catalogue import', () => {
  const namesIn = async (guild) =>
    (await expectConsistent(app.store, guild.id)).map(({ artist, title }) => `${artist}/${title}`).sort();

  it.each([
    ['merge', ['Larks/Dawn', 'Owls/Night', 'Wrens/Noon']],
    ['replace', ['Larks/Dawn', 'Owls/Night']],
  ])('is swapped with one press, in place of the wrong %s, and has one Undo', async (mode, names) => {
    const { guild, admin } = await serverWith(app, [['Wrens', 'Noon']]);
    const reply = await importFile(admin, BACKWARDS, { mode });
    expect(reply.text).toContain('Artist: Night · Title: Owls');
    expect(labelsOf(reply)).not.toContain('Choose columns');
    await reply.click(SWAP);
    await reply.until(RIGHT);
    expect(await namesIn(guild)).toEqual(names);
    await reply.click('Undo');
    await reply.until('Undone');
    expect(await namesIn(guild)).toEqual(['Wrens/Noon']);
  });

  it('takes other columns after the import, and after that a swap', async () => {
    const { guild, admin } = await serverWith(app);
    const reply = await importFile(admin, TABLE);
    await reply.click('Choose columns');
    await reply.select('Artist: by');
    await reply.click('Import');
    await reply.until(RIGHT);
    expect(await namesIn(guild)).toEqual(['Larks/Dawn', 'Owls/Night']);
    await reply.click(SWAP);
    await reply.until('Artist: Night');
    expect(await namesIn(guild)).toEqual(['Dawn/Larks', 'Night/Owls']);
  });

  it('is swapped in its preview, which changes nothing', async () => {
    const { guild, admin } = await serverWith(app);
    const reply = await importFile(admin, BACKWARDS, { preview: true });
    await reply.click(SWAP);
    await reply.until(RIGHT);
    expect(await namesIn(guild)).toEqual([]);
    await reply.click('Import');
    await reply.until(': done.');
    expect(await namesIn(guild)).toEqual(['Larks/Dawn', 'Owls/Night']);
  });

  it('stays, and its file goes, once another has followed', async () => {
    const { guild, admin } = await serverWith(app);
    const reply = await importFile(admin, BACKWARDS);
    const [{ id }] = await app.store.jobs.history(guild.id);
    await importFile(admin, csvFile([['Wrens', 'Noon']]));
    await expect.poll(() => app.store.importFiles.hasUpload(id)).toBe(false);
    expect((await reply.click(SWAP)).text).toContain('no longer stored');
    expect(await namesIn(guild)).toEqual(['Dawn/Larks', 'Night/Owls', 'Wrens/Noon']);
  });

  it('is not corrected over a later clear', async () => {
    const { guild, admin } = await serverWith(app);
    const reply = await importFile(admin, BACKWARDS);
    await (await admin.run('catalog clear')).until(ENDED);
    expect((await reply.click(SWAP)).text).toContain('no longer the latest import');
    expect(await namesIn(guild)).toEqual([]);
  });

  it('is corrected on the command line', async () => {
    const { guild } = await serverWith(app, [['Wrens', 'Noon']]);
    const path = join(scratchFolder(), BACKWARDS.name);
    writeFileSync(path, BACKWARDS.data);
    const run = (...flags) => runProgram(['import', path, '--guild', guild.id, ...flags], app.variables);
    expect(await run('--instead')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('was not of mix.txt'),
    });
    expect((await run()).stderr).toMatch(/Artist: Night · Title: Owls.*--instead/s);
    expect(await run('--swap', '--instead')).toMatchObject({
      code: 0,
      stderr: expect.stringContaining(RIGHT),
    });
    expect(await namesIn(guild)).toEqual(['Larks/Dawn', 'Owls/Night', 'Wrens/Noon']);
  });
});

describe('a playlist import', () => {
  const namesOf = async ({ id }) => (await app.store.playlists.ownedBy(id)).map(({ name }) => name).sort();

  it('is swapped with one press, under the same name, and has one Undo', async () => {
    const { ann } = await serverWith(app, [['Owls', 'Night']]);
    const reply = await ann.run('playlist import', { file: BACKWARDS, name: 'Mine' });
    expect(reply.text).toMatch(/0 matched.*Artist: Night · Title: Owls/s);
    await reply.click(SWAP);
    expect(reply.text).toMatch(/1 matched.*Artist: Owls · Title: Night/s);
    expect([await namesOf(ann), await titlesIn(ann, 'Mine')]).toEqual([['Mine'], ['Night', 'Dawn']]);
    await reply.click('Undo');
    expect(await namesOf(ann)).toEqual([]);
  });

  it('takes other columns, and keeps a playlist that was changed meanwhile', async () => {
    const { ann } = await serverWith(app);
    const reply = await ann.run('playlist import', { file: TABLE, name: 'Mine' });
    await ann.run('playlist add', { track: 'Wrens - Noon', playlist: 'Mine' });
    await reply.click('Choose columns');
    await reply.select('Artist: by');
    await reply.click('Import');
    expect(reply.text).toMatch(/stays, because it was changed since.*Artist: Owls/s);
    expect(await namesOf(ann)).toEqual(['Mine', 'Mine (2)']);
    expect(await titlesIn(ann, 'Mine')).toContain('Noon');
  });

  it('of several playlists is swapped as a whole', async () => {
    const { ann } = await serverWith(app);
    const data = 'playlist,artist,title\nOne,Night,Owls\nTwo,Dawn,Larks\n';
    const reply = await ann.run('playlist import', { file: { name: 'all.csv', data } });
    await reply.click('Import all');
    await reply.click(SWAP);
    expect([await namesOf(ann), await titlesIn(ann, 'Two')]).toEqual([['One', 'Two'], ['Dawn']]);
  });
});
