import { describe, expect, it } from 'vitest';
import { withCatalogWriter } from '../../../src/actions/catalog/writer.ts';
import { useApp } from '../../support/app.ts';
import { csvFile, expectConsistent, importFile, serverWith } from '../../support/catalog.ts';
import { formOf, makePlaylist, rowsOf, titlesIn } from '../../support/replies.ts';

const app = useApp();
const tracksOf = (guild) => expectConsistent(app.store, guild.id);

describe('the catalogue by hand', () => {
  it('starts from nothing, and refuses a twin or a bad value by name', async () => {
    const { guild, admin } = await serverWith(app);
    const add = async (options) =>
      (await admin.run('catalog add', { artist: 'The Owls', title: 'Air', ...options })).text;
    expect(await add({ length: 'long' })).toContain('“long” is no length');
    expect(await add({ link: 'javascript:alert(1)' })).toContain('is no web address');
    expect(await add({ title: 'x'.repeat(501) })).toContain('limit of 500');
    expect(
      await add({ genre: 'Folk, folk; Pop', length: '3:45', link: 'https://example.com/air' }),
    ).toContain('Added Air');
    expect(await add({ title: 'AIR' })).toContain('already in the catalogue');
    expect(await tracksOf(guild)).toMatchObject([
      { genres: ['Folk', 'Pop'], seconds: 225, musicFile: 'https://example.com/air' },
    ]);
  });

  it('edits in a form, keeping the id, untouched fields and every table', async () => {
    const { guild, admin, ann } = await serverWith(app);
    await importFile(
      admin,
      csvFile(
        [['abba', 'Waterlo', 'Pop', 100, 'w.mp3']],
        ['artist', 'track', 'genre', 'seconds', 'music_file'],
      ),
    );
    await makePlaylist(ann, 'Mix', ['Waterlo']);
    const [{ id }] = await tracksOf(guild);
    const saved = await (await formOf(admin.run('catalog edit', { track: id }))).submit({
      artist: 'ABBA',
      title: 'Waterloo',
      genre: 'Disco',
      length: '',
    });
    await (await formOf(saved.click('Edit album'), 'Edit album')).submit({ album: 'Gold' });
    expect(await tracksOf(guild)).toEqual([
      {
        id,
        artist: 'ABBA',
        title: 'Waterloo',
        album: 'Gold',
        genres: ['Disco'],
        seconds: null,
        musicFile: 'w.mp3',
        ...{ artists: [], albumArtist: null, year: null, disc: null, trackNumber: null, cover: null },
        audio: null,
      },
    ]);
    expect(rowsOf(await ann.run('artists', { letter: 'A' }))).toEqual(['ABBA']);
    expect(await titlesIn(ann, 'Mix')).toEqual(['Waterlo']);
  });

  it('takes an artist and a genre off the lists with their last track, and Undo puts them back', async () => {
    const { guild, admin, ann } = await serverWith(app, [
      ['The Owls', 'Air', 'Folk'],
      ['ABBA', 'Waterloo', 'Pop'],
    ]);
    const before = await tracksOf(guild);
    await makePlaylist(ann, 'Mix', ['Air']);
    const removed = await admin.run('catalog remove', { track: 'owls air' });
    expect(rowsOf(await ann.run('genres'))).toEqual(['Pop']);
    expect((await ann.run('artists')).buttons.map(({ label }) => label)).toEqual(['A']);
    expect(await tracksOf(guild)).toHaveLength(1);
    expect(await titlesIn(ann, 'Mix')).toEqual(['Air']);
    await removed.click('Undo');
    await app.restartBot();
    expect(await removed.repeat()).toBe(true);
    await app.bot.router.idle();
    expect(await tracksOf(guild)).toEqual(before);
  });

  it('keeps totals true when edits race, and asks one to wait for another writer', async () => {
    const { guild, admin } = await serverWith(app);
    const add = (title) => admin.run('catalog add', { artist: 'A', title });
    await Promise.all([...'abcdef'].map(add));
    const refused = await withCatalogWriter(app.store, guild.id, 0, () => add('g'));
    expect(refused.text).toContain('being changed by an import');
    expect(await tracksOf(guild)).toHaveLength(6);
  });
});
