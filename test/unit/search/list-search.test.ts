import { expect, test } from 'vitest';
import { searchList } from '../../../src/search/matching/list-search.ts';
import { times, track } from './made-up.ts';

const mixes = times(26, (n) => `Mix ${n}`);
const search = (names, query) => searchList(names, query, (name) => name, 25);

test('each of Mix 1 to Mix 26 is clear by its name', () => {
  expect(mixes.map((name) => search(mixes, name.toLowerCase()).clear)).toEqual(mixes);
});

test.each(['', '  ', 'mix', 'mi'])('the query "%s" keeps the given order', (query) => {
  const given = mixes.toReversed();
  expect(search(given, query)).toEqual({
    hits: given.slice(0, 25),
    quality: 'match',
    clear: null,
    more: true,
  });
});

test('two items with the same text are not clear', () => {
  expect(search(['Road Trip', 'Road Trip'], 'road trip').clear).toBeNull();
  const twice = [track('Rain', 'Owls'), track('Rain', 'Owls')];
  expect(searchList(twice, 'Rain — Owls', (entry) => entry, 25).clear).toBeNull();
});

test.each([
  [['C', 'C++', 'C#']],
  [['Cafe', 'Café']],
  [['Mix 11', 'Mix 1.1']],
  [['Run', 'Run (5:30)']],
  [['🔥', '🔥🔥', '-', '--']],
])('%j are told apart by their spelling', (names) => {
  expect(names.map((name) => search(names, name).clear)).toEqual(names);
});

test('an empty list finds nothing', () => {
  expect([search([], '').quality, search([], 'mix').quality]).toEqual(['none', 'none']);
});
