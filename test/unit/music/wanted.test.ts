import { expect, it } from 'vitest';
import { withAllFields } from '../../../src/music/tracks/track.ts';
import { MAX_WANTED_PER_REQUEST, withRequest } from '../../../src/music/wanted.ts';

const track = (title, id = title) => withAllFields({ id, artist: 'Vale', title });
const countsOf = (list) => list.map(({ track, count }) => `${track.title} ${count}`);

it('counts a song once for each request, however it is written', () => {
  const first = withRequest([], [track('Tide'), track('Glass'), track('tide', 'other')], 'r1', 10);
  const second = withRequest(first, [track('Glass (Remastered)', 'third')], 'r2', 10);
  expect(countsOf(second)).toEqual(['Glass (Remastered) 2', 'tide 1']);
  expect(withRequest(second, [track('Glass (Remastered)', 'third')], 'r2', 10)).toEqual(second);
});

it('stays within its limit, and a long playlist pushes out nothing that is wanted more', () => {
  const twice = ['r1', 'r2'].reduce((list, request) => withRequest(list, [track('Tide')], request, 60), []);
  const many = Array.from({ length: 500 }, (_, n) => track(`Song ${n}`));
  expect(withRequest(twice, many, 'r3', 60)).toHaveLength(1 + MAX_WANTED_PER_REQUEST);
  expect(countsOf(withRequest(twice, many, 'r3', 2))).toEqual(['Tide 2', 'Song 0 1']);
});
