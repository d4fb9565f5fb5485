import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { namesInPreview } from '../../../src/actions/links/previews.ts';
import { linksIn, parseOwnTrack } from '../../../src/music/links/own-track.ts';
import { linkKeyOf, parseServiceLink } from '../../../src/music/links/service-links.ts';
import { namesOfVideo } from '../../../src/music/links/video-titles.ts';
import { isSameSong, songOf } from '../../../src/music/tracks/song.ts';
import { withAllFields } from '../../../src/music/tracks/track.ts';

const SPOTIFY = '1aB2cD3eF4gH5iJ6kL7mN8';
const VIDEO = 'aB_3-xYz012';

/** The plain address of a track, and its other forms. */
const FORMS = {
  [`https://open.spotify.com/track/${SPOTIFY}`]: [
    `https://open.spotify.com/intl-pt/track/${SPOTIFY}?si=ab&utm_source=copy-link`,
    `spotify:track:${SPOTIFY}`,
    `open.spotify.com/embed/track/${SPOTIFY}/`,
  ],
  [`https://www.youtube.com/watch?v=${VIDEO}`]: [
    `https://youtu.be/${VIDEO}?si=ab&t=4`,
    `http://m.youtube.com/watch?list=PLx&v=${VIDEO}&index=2`,
    ...['shorts', 'live', 'embed'].map((part) => `https://YouTube.com/${part}/${VIDEO}`),
  ],
  [`https://music.youtube.com/watch?v=${VIDEO}`]: [
    `https://music.youtube.com/watch?v=${VIDEO}&list=OLAK5uy_x&si=ab`,
  ],
  'https://music.apple.com/gb/song/1440': [
    'https://music.apple.com/gb/album/arrival/99?i=1440&uo=4',
    'https://geo.itunes.apple.com/gb/album/id99?i=1440',
    'https://music.apple.com/gb/song/1999/1440',
  ],
  'https://www.deezer.com/track/31': ['https://deezer.com/fr/track/31?utm_campaign=x'],
  'https://tidal.com/track/77': [
    'https://listen.tidal.com/track/77/u',
    'https://tidal.com/browse/track/77?u',
    'https://listen.tidal.com/album/5/track/77',
  ],
  'https://soundcloud.com/nora/glass-tide': [
    'https://m.soundcloud.com/Nora/Glass-Tide?in=nora/sets/x&ref=clipboard',
  ],
  'https://nora.bandcamp.com/track/glass-tide': ['http://nora.bandcamp.com/track/glass-tide/?from=embed'],
};

describe('a link', () => {
  it.each(Object.entries(FORMS))('is %s in all its forms', (url, forms) => {
    for (const form of [url, ...forms])
      expect(parseServiceLink(form), form).toMatchObject({ kind: 'track', url });
  });

  it('has one key in every country and on both YouTubes, and another for each track', () => {
    expect(new Set(Object.keys(FORMS).map(linkKeyOf)).size).toBe(7);
    expect(linkKeyOf('https://music.apple.com/de/song/1440')).toBe(
      linkKeyOf('https://music.apple.com/song/1440'),
    );
    expect(linkKeyOf('http://www.example.org/a?utm_medium=x&id=1')).toBe(
      linkKeyOf('https://example.org/a?id=1'),
    );
    expect(linkKeyOf('https://example.org/a?id=2')).not.toBe(linkKeyOf('https://example.org/a?id=1'));
  });

  it.each([
    [`https://open.spotify.com/user/nora/playlist/${SPOTIFY}`, 'playlist'],
    [`spotify:album:${SPOTIFY}`, 'album'],
    ['https://www.youtube.com/playlist?list=PLabc', 'playlist'],
    ['https://www.youtube.com/embed/videoseries?list=PLabc', 'playlist'],
    ['https://music.youtube.com/playlist?list=OLAK5uy_abc', 'album'],
    ['https://music.youtube.com/browse/MPREb_abc', 'album'],
    ['https://music.apple.com/us/album/arrival/99', 'album'],
    ['https://music.apple.com/us/playlist/mix/pl.u-abc', 'playlist'],
    ['https://www.deezer.com/en/album/5', 'album'],
    ['https://tidal.com/browse/playlist/0a1b-2c3d', 'playlist'],
    ['https://soundcloud.com/nora/sets/shore', 'playlist'],
    ['https://soundcloud.com/nora/likes', 'artist'],
    ['https://nora.bandcamp.com/album/shore', 'album'],
    ['https://spotify.link/AbC', 'short'],
    ['https://link.deezer.com/s/AbC', 'short'],
    ['https://on.soundcloud.com/AbC', 'short'],
    [`https://open.spotify.com.example.org/track/${SPOTIFY}`, undefined],
    [`https://open.spotify.com@example.org/track/${SPOTIFY}`, undefined],
    ['https://www.youtube.com/watch?v=short', undefined],
  ])('%s is of the kind %s', (text, kind) => {
    const link = parseServiceLink(text);
    expect(link?.kind).toBe(kind);
    expect(parseServiceLink(link?.url ?? text)).toEqual(link);
  });

  it("is found in a sentence and in Discord's markdown", () => {
    const text = `Try <https://a.org/1>, [this](https://a.org/2) (or https://a.org/3_(live)). ||https://a.org/4|| **youtu.be/${VIDEO}**! example.com/5`;
    expect(linksIn(text)).toEqual([
      'https://a.org/1',
      'https://a.org/2',
      'https://a.org/3_(live)',
      'https://a.org/4',
      `youtu.be/${VIDEO}`,
    ]);
  });

  it('gives a track or nothing, whatever the text', () => {
    const piece = fc.constantFrom(
      'https://',
      'youtu.be/',
      'spotify:',
      'track',
      ':',
      '/',
      '?',
      '[',
      ')',
      '%',
      ' ',
      ' - ',
      VIDEO,
      'soundcloud.com/',
      '\\',
      '@',
      '.',
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
        const track = parseOwnTrack(pieces.join(''));
        expect(
          track === null ||
            (track.title !== '' && (track.musicFile === null || URL.canParse(track.musicFile))),
        ).toBe(true);
      }),
      { seed: 14, numRuns: 2000 },
    );
  });
});

it('is the same song as another form of it, and as no other unnamed link', () => {
  const same = (a, b) => isSameSong(songOf(a), songOf(b));
  const named = (title, musicFile) => withAllFields({ artist: 'Nora', title, musicFile });
  const unnamed = parseOwnTrack(`https://youtu.be/${VIDEO}`);
  expect(same(unnamed, named('Glass Tide', `https://music.youtube.com/watch?v=${VIDEO}`))).toBe(true);
  expect(same(unnamed, parseOwnTrack('https://youtu.be/00000000000'))).toBe(false);
  expect(
    same(named('One', `https://youtu.be/${VIDEO}?t=0`), named('Two', `https://youtu.be/${VIDEO}?t=200`)),
  ).toBe(false);
  expect(same(named('One', 'https://nora.example/'), named('Two', 'https://nora.example/'))).toBe(false);
});

it.each([
  ['Nora Vale - Glass Tide (Official Video)', 'Some Label', 'Nora Vale', 'Glass Tide'],
  ['Nora Vale – "Glass Tide" [Official Lyric Video] (HD)', 'NoraValeVEVO', 'Nora Vale', 'Glass Tide'],
  ['Glass Tide - Live', 'Nora Vale - Topic', 'Nora Vale', 'Glass Tide - Live'],
  ['Glass Tide (Audio)', 'NoraValeVEVO', 'Nora Vale', 'Glass Tide'],
  ['Glass Tide - Nora Vale | Official Music Video', 'Nora Vale Official', 'Nora Vale', 'Glass Tide'],
  [
    'Nora Vale - Glass Tide (Live at the Pier) ft. Ivo',
    'x',
    'Nora Vale',
    'Glass Tide (Live at the Pier) ft. Ivo',
  ],
  ['ノラ「硝子の潮」Official Music Video', 'x', 'ノラ', '硝子の潮'],
  ['Nora Vale - Video', 'x', 'Nora Vale', 'Video'],
  ['Nora Vale - Music', 'x', 'Nora Vale', 'Music'],
])('reads the video “%s” of %s', (video, channel, artist, title) => {
  expect(namesOfVideo(video, channel)).toEqual({ artist, title });
});

it.each([
  [
    'spotify',
    { title: 'Tide', description: 'Nora · Shore · Song · 2019' },
    { title: 'Tide', artist: 'Nora', album: 'Shore' },
  ],
  ['spotify', { title: 'Tide', description: 'Listen on Spotify' }, { title: 'Tide' }],
  ['apple', { title: 'Stand by Me by Nora on Apple Music' }, { title: 'Stand by Me', artist: 'Nora' }],
  ['bandcamp', { title: 'Tide, by Nora' }, { title: 'Tide', artist: 'Nora' }],
  ['bandcamp', { title: `${'Long '.repeat(11)}Tide, by Nor...` }, null],
  ['deezer', { title: 'Tide' }, null],
])('reads a preview of %s', (service, preview, names) => {
  expect(namesInPreview(service, preview)).toEqual(names);
});
