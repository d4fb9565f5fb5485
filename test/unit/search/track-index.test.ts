import fc from 'fast-check';
import { expect, test } from 'vitest';
import { artistIdOf, genreIdOf } from '../../../src/music/ids.ts';
import { indexOf, names, times, titles, track } from './made-up.ts';

const limit = 25;

test('among thousands of matches the exact title is first, then the starred', async () => {
  const exact = track('Love', 'An Artist With A Very Long Name Indeed');
  const liked = track('A Long Song That Is All About Being Lovely');
  const loved = track('Another Long Song That Is About Love As Well');
  const unrelated = track('Hate');
  const index = await indexOf([
    ...times(2000, (n) => track(`Love ${n}`, 'X')),
    liked,
    loved,
    exact,
    unrelated,
  ]);
  const stars = new Map([
    [liked.id, 1],
    [loved.id, 2],
    [unrelated.id, 9],
    [track('Gone').id, 9],
  ]);

  const found = index.tracks('love', { limit: 200, stars });

  expect(titles(found).slice(0, 3)).toEqual([exact.title, loved.title, liked.title]);
  expect(new Set(titles(found)).size).toBe(200);
  expect(found).toMatchObject({ more: true, clear: { id: exact.id } });
});

test('title and artist single out one of many tracks with that title', async () => {
  const meant = track('Intro', 'The Band');
  const index = await indexOf([...times(300, (n) => track('Intro', `Band ${n}`)), meant]);
  expect(index.tracks('intro', { limit }).clear).toBeNull();
  expect(index.tracks('intro the band', { limit }).clear.id).toBe(meant.id);
});

test('copies on several albums are one answer once the artist is typed, and the length picks the copy', async () => {
  const copies = [200, 225].map((seconds) => track('Rain', 'Owls', { album: `Album ${seconds}`, seconds }));
  const index = await indexOf(copies);
  expect(index.tracks('rain', { limit }).clear).toBeNull();
  expect(index.tracks('rain owls', { limit }).clear.title).toBe('Rain');
  for (const [label, { id, album, seconds }] of [
    ['3:20', copies[0]],
    ['3:45', copies[1]],
  ]) {
    const { clear } = index.tracks(`Rain — Owls (${label})`, { limit });
    expect(clear).toEqual({ id, title: 'Rain', artist: 'Owls', album, seconds });
  }
});

test('a starred track follows edits', async () => {
  const before = track('Old Name');
  const after = { ...before, title: 'New Name' };
  const index = await indexOf([]);
  const search = () => titles(index.tracks('name', { limit, stars: new Map([[before.id, 1]]) }));
  expect(search()).toEqual([]);
  await index.put([before]);
  expect(search()).toEqual(['Old Name']);
  await index.apply([{ before, after }]);
  expect(search()).toEqual(['New Name']);
  await index.apply([{ before: after, after: null }]);
  expect(search()).toEqual([]);
});

test('artists and genres are listed once each, until their last track goes', async () => {
  const tracks = [track('A', 'Ärger', { genres: ['Hip-Hop'] }), track('B', 'ARGER'), track('C', '2 Owls')];
  const index = await indexOf(tracks);
  expect(names(index.artists('', limit))).toEqual(['Ärger', '2 Owls']);
  expect(index.artists('', 1).more).toBe(true);
  expect(index.artists('agrer', limit).clear).toEqual({ id: artistIdOf('Ärger'), name: 'Ärger' });
  expect(index.genres('hiphop', limit).clear).toEqual({ id: genreIdOf('Hip-Hop'), name: 'Hip-Hop' });
  expect(names(index.genres('', limit))).toEqual(['Hip-Hop', 'No genre']);

  await index.apply([{ before: tracks[0], after: null }]);
  expect(index.artists('arger', limit).hits).toHaveLength(1);
  expect(index.genres('hip', limit).quality).toBe('none');
  await index.apply([{ before: tracks[1], after: null }]);
  expect(names(index.artists('', limit))).toEqual(['2 Owls']);
});

test('edits applied again leave what a fresh build gives', async () => {
  const word = fc.constantFrom('Amber', 'Birch', '東京', 'AC/DC', 'AC-DC; Amber');
  const ids = times(5, (n) => track(String(n)).id);
  const step = fc.tuple(
    fc.constantFrom(...ids),
    fc.option(fc.tuple(word, word, word, fc.option(word), fc.option(word))),
  );
  const answers = (index) =>
    ['', 'amber', 'birch', '京', 'acdc'].map((query) =>
      [
        index.tracks(query, { limit }),
        index.artists(query, limit),
        index.genres(query, limit),
        index.albums(query, limit),
      ].map((found) => found.hits.map((hit) => JSON.stringify(hit)).sort()),
    );
  const property = fc.asyncProperty(fc.array(step, { minLength: 8 }), fc.nat(8), async (steps, seen) => {
    const state = new Map();
    const edits = steps.map(([id, words]) => {
      const before = state.get(id) ?? null;
      state.set(
        id,
        words &&
          track(words[0], words[1], { id, genres: [words[2]], album: words[3], albumArtist: words[4] }),
      );
      return { before, after: state.get(id) };
    });
    const index = await indexOf([]);
    for (const edit of [...edits.slice(0, seen), ...edits]) await index.apply([edit]);
    await index.apply(edits.slice(seen));
    expect(answers(index)).toEqual(answers(await indexOf([...state.values()].filter(Boolean))));
  });
  await fc.assert(property, { seed: 4, numRuns: 20 });
});

test('edits give way to other work', async () => {
  const index = await indexOf([]);
  const empty = index.bytes;
  const counts = new Set();
  const editing = index.put(times(2000, (n) => track(`Song ${n}`)));
  for (let turn = 0; turn < 5; turn++) {
    await new Promise(setImmediate);
    counts.add(index.tracks('song', { limit: 2000 }).hits.length);
  }
  await editing;
  expect([...counts].filter((count) => count > 0 && count < 2000)).not.toEqual([]);
  expect(index.bytes).toBeGreaterThan(empty);
});
