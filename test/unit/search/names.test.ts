import { expect, test } from 'vitest';
import { genreIdOf } from '../../../src/music/ids.ts';
import { indexOf, names, times, titles, track } from './made-up.ts';

const limit = 25;

test('each artist of a credit is listed, until their last track goes', async () => {
  const guests = track('A', 'Owls feat. Wren');
  const columns = track('B', 'Owls', { artists: ['Owls', 'Lark'] });
  const index = await indexOf([guests, columns, track('C', 'Ash, Elm & Oak')]);
  expect(names(index.artists('', limit))).toEqual(['Ash, Elm & Oak', 'Lark', 'Owls', 'Wren']);
  expect(index.tracks('lark', { limit }).clear).toMatchObject({ title: 'B', artist: 'Owls, Lark' });
  await index.apply([{ before: columns, after: null }]);
  expect(names(index.artists('', limit))).toEqual(['Ash, Elm & Oak', 'Owls', 'Wren']);
  expect(index.tracks('lark', { limit }).hits).toEqual([]);
});

test.each([
  ['The Owls feat. Wren', []],
  ['The Owls, Wren', ['The Owls', 'Wren']],
])('the lead artist of "%s" and the title are clear, unless there is a solo', async (credit, artists) => {
  const [guests, solo] = [track('Rain', credit, { artists }), track('Rain', 'The Owls')];
  const index = await indexOf([guests, track('Rain Again', 'The Owls')]);
  expect(index.tracks('owls rain', { limit }).clear?.id).toBe(guests.id);
  await index.put([track('Rain', 'The Owls; Lark')]);
  expect(index.tracks('owls rain', { limit }).clear).toBeNull();
  await index.put([solo]);
  expect(index.tracks('owls rain', { limit }).clear?.id).toBe(solo.id);
});

test('a genre has its commonest spelling, and is found by any', async () => {
  const spellings = [['Hip-Hop'], ['HipHop'], ['HipHop', 'Hip Hop'], ['Hip Hop Soul']];
  const tracks = spellings.map((genres, at) => track(`Song ${at}`, 'X', { genres }));
  const index = await indexOf(tracks);
  expect(names(index.genres('', limit))).toEqual(['HipHop', 'Hip Hop Soul']);
  for (const query of ['hip-hop', 'Hip Hop', 'hiphop'])
    expect(index.genres(query, limit).clear).toEqual({ id: genreIdOf('HipHop'), name: 'HipHop' });
  expect(names(index.genres('hop', limit))).toContain('HipHop');

  await index.apply(tracks.slice(1).map((before) => ({ before, after: null })));
  expect(index.genres('hip', limit).hits).toEqual([{ id: genreIdOf('Hip-Hop'), name: 'Hip-Hop' }]);
  await index.apply([{ before: tracks[0], after: null }]);
  expect(index.genres('', limit).hits).toEqual([]);
});

test('numbers are in order of value, in lists and among ties', async () => {
  const ordered = ['Etude 2 in C sharp minor', 'Etude 9', 'Etude 10 in A', 'Etude 100'];
  const tracks = ordered.toReversed().map((name) => track(name, name, { album: name, genres: [name] }));
  const index = await indexOf(tracks);
  for (const query of ['', 'etu'])
    for (const kind of ['artists', 'albums', 'genres'])
      expect(names(index[kind](query, limit))).toEqual(ordered);
  for (const stars of [new Map(), new Map(tracks.map(({ id }) => [id, 1]))])
    expect(titles(index.tracks('etu', { limit, stars }))).toEqual(ordered);
});

test('names that differ only by leading zeros stay apart', async () => {
  const index = await indexOf(times(3, (n) => track('A', `Agent ${'7'.padStart(n, '0')}`, { album: 'B' })));
  expect([index.artists('', limit).hits.length, index.albums('', limit).hits.length]).toEqual([3, 3]);
});
