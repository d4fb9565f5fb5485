import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compareText, genreKey, naturalKey } from '../../../src/music/names.ts';
import { creditOf, splitCredit } from '../../../src/music/tracks/credits.ts';
import { bestMatch, isSameSong, lookupKeysOf, songOf } from '../../../src/music/tracks/song.ts';
import { withAllFields } from '../../../src/music/tracks/track.ts';

const song = (details) =>
  songOf(withAllFields({ id: '', artist: 'Nora Vale', title: 'Glass Tide', ...details }));
const titled = (a, b) => [{ title: a }, b ? { title: b } : {}];

it.each([
  ['A;B', ['A', 'B']],
  ['A feat. B ft. C Featuring D', ['A', 'B', 'C', 'D']],
  ['A (feat. B & C)', ['A', 'B & C']],
  ['A, feat.B; a;', ['A', 'B']],
  ['Earth, Wind & Fire', ['Earth, Wind & Fire']],
  ['Daft. Craft. Defeat.', ['Daft. Craft. Defeat.']],
  ['Little Feat.', ['Little Feat.']],
  [';', [';']],
])('splits the credit %s', (credit, artists) => {
  expect(splitCredit(credit)).toEqual(artists);
});

it('shows artists that a file gave in further columns after the credit', () => {
  expect(creditOf({ artist: 'A', artists: ['A', 'B'] })).toBe('A, B');
  expect(creditOf({ artist: 'A & B', artists: ['A', 'B'] })).toBe('A & B');
});

it('sorts numbers of any length by value, and before letters', () => {
  const number = fc.bigInt(0n, 10n ** 14n).chain((max) => fc.bigInt(0n, max));
  fc.assert(
    fc.property(number, number, (a, b) => {
      expect(compareText(naturalKey(`No. 0${a} z`), naturalKey(`No. ${b} z`))).toBe(Math.sign(Number(a - b)));
      expect(naturalKey(`${a}`) < 'a').toBe(true);
    }),
    { seed: 12 },
  );
});

it('keeps the keys that stored rows have', () => {
  expect(naturalKey('Étude 02, op. 10')).toBe('etude 12, op. 210');
  expect(['Hip-Hop', 'hip hop', 'HipHop', 'R & B', "80's", '--'].map(genreKey)).toEqual([
    'hiphop',
    'hiphop',
    'hiphop',
    'r&b',
    '280s',
    '--',
  ]);
});

describe('the same song', () => {
  const VIDEO = 'https://youtu.be/aaaaaaaaaaa';

  it.each([
    titled('GLÄSS-TIDE!'),
    titled('The Glass Tide'),
    titled('Glass Tide - Remastered 2009'),
    titled('Glass Tide (2011 Digital Remaster)'),
    titled('Glass Tide [Remastered Version]'),
    titled('Glass Tide (feat. Ben)'),
    titled('Glass Tide ft. Ben'),
    titled('Glass Tide - Album Version'),
    titled('Glass Tide - 2019 Digital Master'),
    titled('Glass Tide (With You)', 'Glass Tide with You'),
    [{ title: 'Glass Tide (with Ben)', artist: 'Nora Vale; Ben' }, { title: 'Glass Tide (with Ben)' }],
    [{ title: 'Glass Tide - Mono Single Version', seconds: 200 }, { seconds: 202 }],
    titled('Glass Tide - Acoustic', 'Glass Tide [acoustic]'),
    titled('Glass Tide - Live / Remastered 2011', 'Glass Tide (Live)'),
    titled('1,2,3 and 1,000', '1-2-3 and 1000'),
    titled('Glass & Tide', 'Glass and Tide'),
    [{ title: 'Glass Tide (with Ben)', artist: 'Nora Vale; Ben' }, {}],
    [{ artist: 'Nora Vale feat. Ben' }, {}],
    [{ artist: 'Ben; Nora Vale' }, {}],
    [{ artist: 'Nora Vale, Ben' }, { artist: 'Nora Vale;Ben' }],
    [{ artist: 'The Pell & Quill' }, { artist: 'Pell and Quill' }],
    [{ artist: 'Nora Vale & Ben', seconds: 200 }, { seconds: 201 }],
    [{ artist: 'Ben & Nora Vale', album: 'One' }, { album: 'one' }],
    [{ artist: 'Nora Vale & Her Band' }, {}],
    [{ artist: 'The Nora Vale Quartet' }, {}],
    titled('Glass Tide (Single Version)'),
    titled('Glass Tide - Nora Vale 2013 Remaster'),
    titled('Glass Tide (25th Anniversary Remastered Edition)'),
    titled('Glass Tide - Remastered by Ben'),
    titled('Glass Tide [Official Music Video]'),
    [{ title: 'Glass Tide (Mono)', musicFile: VIDEO }, { musicFile: VIDEO }],
    [{ seconds: 200 }, { seconds: 215 }],
    [{ album: 'Live at the Pier' }, { title: 'Glass Tide - Live' }],
    [{ album: 'Live at the Pier', seconds: 370 }, { seconds: 370 }],
    [{ album: 'Live Through It' }, {}],
    [
      { album: 'One', trackNumber: 1 },
      { album: 'Two', trackNumber: 2 },
    ],
  ])('is %j and %j', (a, b) => {
    expect([isSameSong(song(a), song(b)), isSameSong(song(b), song(a))]).toEqual([true, true]);
    expect(lookupKeysOf(song(a)).some((key) => lookupKeysOf(song(b)).includes(key))).toBe(true);
  });

  it.each([
    titled('Glass Tide (Live)'),
    titled('Glass Tide - Acoustic'),
    titled('Glass Tide [Ben Remix]'),
    titled('Glass Tide (feat. Ben) - Remix'),
    titled('Glass Tide (feat. Ben Remix)'),
    titled('Glass Tide - Live in Oslo', 'Glass Tide - Live in Rome'),
    titled('Glass Tide (With You)'),
    titled('Glass Tide, Pt. 2'),
    [{ title: 'Glass Tide - Single Version', seconds: 200 }, { seconds: 220 }],
    titled('Glass Tide - Ben Remix Remastered'),
    titled('Glass Tide (Live 2013 Remaster)'),
    titled('Glass Tide (Official Live Video)'),
    [{ musicFile: VIDEO }, { title: 'Night Tram', musicFile: VIDEO }],
    [{ musicFile: VIDEO }, { artist: 'Ben', musicFile: VIDEO }],
    [{ title: 'Glass Tide - Radio Edit', seconds: 200 }, { seconds: 200 }],
    titled('Prelude in C#', 'Prelude in C'),
    titled('Op. 1, 2', 'Op. 12'),
    titled('???', '!!!'),
    [{ artist: 'Nora Vale & Ben' }, {}],
    [{ artist: 'Ida feat. Ben' }, { artist: 'Nora Vale feat. Ben' }],
    [{ seconds: 200 }, { seconds: 216 }],
    [{ album: 'Live at the Pier' }, {}],
    [{ album: 'Shifts (Live)', seconds: 210 }, { seconds: 200 }],
    [
      { album: 'One', trackNumber: 1 },
      { album: 'One', trackNumber: 2 },
    ],
  ])('is not %j and %j', (a, b) => {
    expect([isSameSong(song(a), song(b)), isSameSong(song(b), song(a))]).toEqual([false, false]);
  });

  it('is the one with the same link, then album, then the nearest length', () => {
    const wanted = song({ musicFile: 'https://a.example/1', album: 'One', seconds: 200 });
    const candidates = [
      { id: 'unknown' },
      { id: 'far', seconds: 210 },
      { id: 'near', seconds: 201 },
      { id: 'album', album: 'one', seconds: 211 },
      { id: 'link', musicFile: 'https://a.example/1', seconds: 212 },
    ];
    const best = candidates.map((_, at) => bestMatch(wanted, candidates.slice(0, at + 1).map(song)).id);
    expect(best).toEqual(candidates.map(({ id }) => id));
  });
});
