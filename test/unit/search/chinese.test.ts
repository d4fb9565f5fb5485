import { describe, expect, test } from 'vitest';
import { indexOf, names, searchers, titles, track } from './made-up.ts';

const PAIRS = [
  ['陈晓岚', '陳曉嵐'],
  ['头发干了', '頭髮乾了'],
  ['为什么看着这里', '為什麼看著這裡'],
  ['众说的线', '眾説的綫'],
  ['仿佛了解借口', '彷彿瞭解藉口'],
];
const BOTH_WAYS = PAIRS.flatMap((pair) => [pair, pair.toReversed()]);

describe.each(Object.entries(searchers))('%s', (_, searcherOf) => {
  test.each(BOTH_WAYS)('%s finds %s at every keystroke', async (typed, title) => {
    const search = await searcherOf([track(title)]);
    for (let length = 1; length <= typed.length; length++) {
      const found = search(typed.slice(0, length));
      expect([found.quality, titles(found)]).toEqual(['match', [title]]);
    }
  });

  test('Japanese finds itself, and the spelling that was typed comes first', async () => {
    const search = await searcherOf([track('機の上'), track('机の上'), track('桜と東京駅')]);
    expect(titles(search('東京駅'))).toEqual(['桜と東京駅']);
    for (const title of ['機の上', '机の上']) expect(titles(search(title))[0]).toBe(title);
  });
});

test.each(BOTH_WAYS.slice(0, 2))('%s finds the artist, album and genre %s', async (typed, name) => {
  const index = await indexOf([track('Song', name, { album: name, genres: [name] })]);
  for (const kind of ['artists', 'albums', 'genres']) {
    const found = index[kind](typed, 25);
    expect([found.quality, names(found)]).toEqual(['match', [name]]);
  }
});
