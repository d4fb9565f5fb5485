import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fillOrder, fillTo } from '../../../src/music/playlists/fill.ts';
import { withAllFields } from '../../../src/music/tracks/track.ts';
import { parseYears } from '../../../src/music/tracks/years.ts';

const track = (id, artist, seconds = 200) => withAllFields({ id, artist, title: id, seconds });
const total = (tracks) => tracks.reduce((sum, { seconds }) => sum + seconds, 0);

it('comes within a minute of any length that songs can make, and takes none twice', () => {
  const lengths = fc.uniqueArray(fc.integer({ min: 120, max: 420 }), { minLength: 60, maxLength: 200 });
  const property = fc.property(lengths, fc.integer({ min: 8, max: 120 }), (seconds, minutes) => {
    const taken = fillTo(
      seconds.map((length, at) => track(`${at}`, 'A', length)),
      minutes * 60,
    );
    expect(Math.abs(total(taken) - minutes * 60)).toBeLessThanOrEqual(60);
    expect(new Set(taken).size).toBe(taken.length);
  });
  fc.assert(property, { seed: 14 });
});

it('takes all there is where that is too little, and nothing where all is too long', () => {
  const few = Array.from({ length: 12 }, (_, at) => track(`${at}`, 'A'));
  expect(fillTo(few, 36_000)).toHaveLength(12);
  expect(fillTo([track('1', 'A', 3000)], 300)).toEqual([]);
});

it('gives every artist a turn first, and leans toward stars', () => {
  const tracks = [
    ...Array.from({ length: 50 }, (_, at) => track(`a${at}`, 'A')),
    track('b', 'B'),
    track('c', 'C'),
  ];
  const draws = fc.sample(
    fc.integer({ min: 0, max: 999_999 }).filter((n) => n > 50 && n < 999_950),
    { seed: 14, numRuns: 5200, unbiased: true },
  );
  const orders = Array.from({ length: 100 }, () =>
    fillOrder(tracks, [track('c0', 'C')], new Map([['a7', 3]]), () => draws.pop() / 1e6),
  );
  for (const order of orders)
    expect(
      order
        .slice(0, 2)
        .map(({ artist }) => artist)
        .sort(),
    ).toEqual(['A', 'B']);
  // By chance alone it would lead its artist twice in a hundred.
  expect(orders.filter((order) => order.slice(0, 2).some(({ id }) => id === 'a7')).length).toBeGreaterThan(
    20,
  );
});

it.each([
  ['1985', [1985, 1985]],
  ['1980-1989', [1980, 1989]],
  ['1989 – 1980', [1980, 1989]],
  ['1998-02', [1998, 2002]],
  ['80s', [1980, 1989]],
  ["the '90s", [1990, 1999]],
  ['00s', [2000, 2009]],
  ['20s', [2020, 2029]],
  ['1920s', [1920, 1929]],
  ['85', null],
  ['soon', null],
])('reads the years %s', (text, years) => {
  expect(parseYears(text, 2026)).toEqual(years);
});
