import { expect, test } from 'vitest';
import { albumOf } from '../../../src/music/tracks/album.ts';
import { indexOf, names, times, titles, track } from './made-up.ts';

const limit = 25;
const gather = track('Gather Round', 'The Owls', { album: 'Alder Lane' });
const anything = track('Anything', 'The Owls', { album: 'Alder Lane' });
const owlHit = track('Hoot', 'The Owls', { album: 'Greatest Hits' });
const wrenHit = track('Trill', 'Wren feat. Lark', { album: 'Greatest Hits' });
const duet = track('Both', 'Lark', { album: 'Greatest Hits', albumArtist: 'Wren; Finch' });
const CATALOG = [gather, anything, owlHit, wrenHit, duet, track('Loose')];

test.each([
  ['alder lane', gather],
  ['lane ald', gather],
  ['aldre lane', gather],
  ['owls greatest hits', owlHit],
  ['Greatest Hits — The Owls', owlHit],
  ['Greatest Hits — Wren', wrenHit],
  ['Greatest Hits — Wren, Finch', duet],
])('"%s" is one album', async (query, meant) => {
  expect((await indexOf(CATALOG)).albums(query, limit).clear).toEqual(albumOf(meant));
});

test('albums that share a name stay apart', async () => {
  const found = (await indexOf(CATALOG)).albums('greatest hits', limit);
  expect([found.hits.length, found.clear]).toEqual([3, null]);
});

test('an album is listed until its last track goes', async () => {
  const index = await indexOf([track('Loose')]);
  expect(index.albums('', limit).quality).toBe('none');
  await index.put([gather, anything]);
  await index.apply([{ before: gather, after: { ...gather, album: 'Birch Row' } }]);
  expect(names(index.albums('', limit))).toEqual(['Alder Lane', 'Birch Row']);
  expect(titles(index.tracks('alder', { limit }))).toEqual(['Anything']);
  await index.apply([{ before: anything, after: null }]);
  expect(names(index.albums('', limit))).toEqual(['Birch Row']);
  expect(index.tracks('alder', { limit }).hits).toEqual([]);
});

test.each([
  ['alder lane', 'match', ['Anything', 'Gather Round'], null],
  ['owls alder lane', 'match', ['Anything', 'Gather Round'], null],
  ['gather round alder lane', 'match', ['Gather Round'], gather.id],
  ['finch greatest', 'match', ['Both'], duet.id],
  ['aldre lane', 'typo', ['Anything', 'Gather Round'], null],
])('"%s" finds tracks by their album', async (query, quality, expected, clear) => {
  const found = (await indexOf(CATALOG)).tracks(query, { limit });
  expect([found.quality, titles(found), found.clear?.id ?? null]).toEqual([quality, expected, clear]);
});

test('matches by title come before those by album, however starred, and stay clear', async () => {
  const named = track('Down By Alder Lane Tonight', 'Wren', { album: 'Alder Lane Sessions' });
  const index = await indexOf([...CATALOG, named]);
  const found = index.tracks('alder lane', { limit, stars: new Map([[gather.id, 5]]) });
  expect(titles(found)).toEqual([named.title, 'Gather Round', 'Anything']);
  expect(found).toMatchObject({ clear: { id: named.id }, more: false, byName: 1 });
  expect(index.tracks('alder lane', { limit: 1 })).toMatchObject({ clear: { id: named.id }, more: true });
});

test('a match without its filler words still comes before one by album', async () => {
  const meant = track('Rain Song', 'Owls');
  const index = await indexOf([meant, track('Other', 'Owls', { album: 'By the Rain' })]);
  const found = index.tracks('rain by owls', { limit });
  expect([titles(found), found.clear.id]).toEqual([['Rain Song', 'Other'], meant.id]);
});

test('a match by album comes before a typo', async () => {
  const index = await indexOf([gather, track('Elder Lane')]);
  expect(titles(index.tracks('alder lane', { limit }))).toEqual(['Gather Round']);
});

test('the album that was typed whole is found among many, but makes no track clear', async () => {
  const others = times(300, (n) => track(`Song ${n}`, 'X', { album: `Dusk ${n}` }));
  const index = await indexOf([...others, track('Meant', 'A Rather Long Name', { album: 'Dusk' })]);
  const found = index.tracks('dusk', { limit });
  expect([titles(found)[0], found.clear, found.more]).toEqual(['Meant', null, true]);
});

test('albums count towards the memory of an index', async () => {
  const bytesWith = async (album) =>
    (await indexOf(times(500, (n) => track(`Song ${n}`, 'X', { album: album && `${album} ${n}` })))).bytes;
  expect(await bytesWith('Dusk')).toBeGreaterThan((await bytesWith(null)) + 50_000);
});
