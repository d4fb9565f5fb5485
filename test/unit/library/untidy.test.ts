import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { namesFromPath } from '../../../src/files/path-names.ts';
import { AlbumFinder } from '../../../src/jobs/scan/albums.ts';
import { libraryRow } from '../../../src/jobs/scan/library-row.ts';
import { withDecodedTags } from '../../../src/jobs/scan/old-code-pages.ts';
import { MusicFolder } from '../../../src/library/folder/folder.ts';
import { tagsOf } from '../../../src/library/folder/tags.ts';
import { itemOf, songShape } from '../../../src/library/subsonic/song.ts';
import { convert } from '../../../src/library/uploads/convert.ts';
import { describeFile } from '../../../src/library/uploads/describe.ts';
import { readingsOf, writeSilence } from '../../support/playback/music-folder.ts';
import { scratchFolder } from '../../support/program.ts';
import { ffmpeg, lacks } from '../../support/programs.ts';
import { limits } from '../files/reading.ts';

const trackOf = (tags, path = 'a.mp3') =>
  libraryRow(1, { audio: `file:${path}`, path }, tags, limits).row.track;

describe.skipIf(lacks({ ffmpeg }, 'rarer formats'))('with ffmpeg', () => {
  function write(path, source, options) {
    mkdirSync(dirname(path), { recursive: true });
    execFileSync(ffmpeg, [
      '-v',
      'error',
      '-f',
      'lavfi',
      '-i',
      source,
      ...options.split(' ').filter(Boolean),
      path,
    ]);
  }

  it.each([
    ['a.aiff', '-write_id3v2 1'],
    ['a.aac', '-write_id3v2 1'],
    ...['wma', 'wv', 'tta', 'mka', 'webm', 'm4b', 'caf'].map((extension) => [`a.${extension}`, '']),
    ['high.m4a', '-c:a alac -ar 192000'],
    ['rf64.wav', '-rf64 always'],
    ['mp4.mp3', '-f mp4'],
    ['mp3.flac', '-f mp3'],
    ['webm.opus', '-f webm'],
  ])('%s is scanned, and can be uploaded', async (name, options) => {
    const path = join(scratchFolder(), name);
    write(path, 'sine=d=2', `-metadata artist=Owls -metadata title=Night ${options}`);
    const wanted = { artist: 'Owls', title: 'Night' };
    const readings = await readingsOf(new MusicFolder(dirname(path), {}));
    expect(trackOf(readings[name].tags)).toMatchObject({ ...wanted, seconds: 2 });
    const { tags, declaredSeconds } = await describeFile(path, {});
    expect(tags).toMatchObject(wanted);
    const { seconds } = await convert(ffmpeg, { path, declaredSeconds, maxSeconds: 60, onProgress() {} });
    expect(seconds).toBeCloseTo(2, 0);
  });

  it.each([
    ['Skies/Disc 2/a.wav', 'Skies/Folder.jpg', 16],
    ['Skies/a.wav', 'Skies/AlbumArt_{1}_Large.jpg', 16],
    ['Skies/a.wav', 'Skies/Scans/owls-front.png', 16],
    ['Skies/a.wav', 'Skies/cover.png', 1500],
  ])('the cover of %s is %s, of %i pixels', async (audio, picture, side) => {
    const folder = scratchFolder();
    writeSilence(join(folder, audio));
    write(join(folder, 'Skies/back cover.jpg'), 'color=s=16x16', '-frames:v 1');
    const library = new MusicFolder(folder, {});
    expect(await library.cover(`file:${audio}`)).toBeNull();
    write(join(folder, picture), `nullsrc=s=${side}x${side},geq=random(1)*255:128:128`, '-frames:v 1');
    expect((await library.cover(`file:${audio}`)).data.length).toBeLessThan(500_000);
  });
});

it('says what a scan passes over', async () => {
  const folder = scratchFolder();
  for (const path of ['a.wav', '.old/b.wav']) writeSilence(join(folder, path));
  for (const name of ['a.cue', 'b.cue', 'more.zip', 'a.lrc']) writeFileSync(join(folder, name), 'text');
  const { value } = await new MusicFolder(folder, {}).list(() => {}).next();
  expect(value.notes).toEqual([
    'Cue sheets are not used, so each file is one track (2, such as a.cue).',
    'Archives are not opened (1, such as more.zip).',
    'Hidden folders are passed over (1, such as .old/).',
  ]);
});

describe('tags', () => {
  const tagged = (types) => {
    const listed = (tags) =>
      Object.entries(tags).flatMap(([id, values]) => [values].flat().map((value) => ({ id, value })));
    const native = Object.fromEntries(Object.entries(types).map(([type, tags]) => [type, listed(tags)]));
    return trackOf(tagsOf({ native }, 1));
  };
  const BOTH = ['Ida Lark', 'Tom Wren'];

  it.each([
    [
      { APEv2: { Title: 'Old', Album: 'Skies' }, 'ID3v2.3': { TIT2: 'New' } },
      { title: 'New', album: 'Skies' },
    ],
    [
      { ID3v1: { track: 2, year: '1999' }, 'ID3v2.4': { TRCK: '7/9', TDRC: '2015-02' } },
      { trackNumber: 7, year: 2015 },
    ],
    [{ 'ID3v2.3': { TIT2: 'Old' }, vorbis: { TITLE: 'New' } }, { title: 'New' }],
    ...['03/25/2011', '25 March 2011', '20110325', '25032011'].map((DATE) => [
      { vorbis: { DATE } },
      { year: 2011 },
    ]),
    [{ vorbis: { YEAR: '2003', 'Album Artist': 'Owls' } }, { year: 2003, albumArtist: 'Owls' }],
    [{ vorbis: { ARTIST: 'Ida Lark & Tom Wren', ARTISTS: BOTH, TITLE: 'x' } }, { artists: BOTH }],
    [
      { iTunes: { '©ART': 'Ida Lark', '©nam': 'x', '----:com.apple.iTunes:ARTISTS': BOTH.join('; ') } },
      { artists: BOTH },
    ],
    [{ 'ID3v2.3': { TPE1: ['林雨', '王海'], TIT2: 'x' } }, { artists: ['林雨', '王海'] }],
    [{ vorbis: { ARTIST: '林雨、Ida', TITLE: 'x' } }, { artists: ['林雨', 'Ida'] }],
    [{ matroska: { 'album:TITLE': 'Skies', 'track:TITLE': 'Night' } }, { album: 'Skies', title: 'Night' }],
  ])('%j give %j', (types, details) => {
    expect(tagged(types)).toMatchObject(details);
  });
});

describe('tags in an old code page', () => {
  const garbled = (text, page) => iconv.encode(text, page).toString('latin1');
  const decode = (files) => withDecodedTags(files).map(({ tags }) => [tags.artist, tags.title]);
  const fileOf = (page, artist, title, path = '01.mp3') => ({
    path,
    tags: { artist: garbled(artist, page), title: garbled(title, page), album: 'Mix' },
  });

  it.each([
    ['cp1251', 'Белая ночь', 'Дом у моря'],
    ['koi8-r', 'Белая ночь', 'Дом у моря'],
    ['cp1253', 'Μαρία Λευκή', 'Το σπίτι στη θάλασσα'],
    ['cp1255', 'לילה לבן', 'הבית על הים'],
    ['shift_jis', '田中ひかる', '海のうた'],
    ['gbk', '王小明', '我们的大海'],
    ['big5', '王小明', '我們的大海'],
    ['euc-kr', '김하늘', '바다의 노래'],
    ['cp1250', 'Biała Łódź', 'Pieśń o morzu'],
    ['cp1252', 'Ida Lark', 'It’s Œuvre – Live'],
    ['utf8', 'Zoë Вега', 'Voilà'],
  ])('are decoded from %s, with or without a path that shows it', (page, artist, title) => {
    for (const path of ['01.mp3', `${artist}/01.mp3`])
      expect(decode([fileOf(page, artist, title, path)])).toEqual([[artist, title]]);
  });

  it.each([
    ['Sigrún Þórðar', 'Ágætis dýrð'],
    ['Mötley Öwls', 'Größe'],
    ['João Conceição', '¿Qué será?'],
    ['Yö', 'Hääyö'],
    ['Å', 'É'],
  ])('leave Latin-1 as it is: %s', (artist, title) => {
    expect(decode([fileOf('latin1', artist, title)])).toEqual([[artist, title]]);
  });

  it('follow the rest of their album, unless they are Latin-1', () => {
    const names = [
      ['Белая ночь', 'Дом у моря'],
      ['DJ Owl', 'Да'],
      ['Björn Öberg', 'Café'],
    ];
    expect(decode(names.map((pair, at) => fileOf(at < 2 ? 'cp1251' : 'latin1', ...pair)))).toEqual(names);
  });

  it('follow a path where the text alone could be Latin-1', () => {
    expect(decode([fileOf('cp1254', 'Barış', 'Dağ', 'Barış/01.mp3')])).toEqual([['Barış', 'Dağ']]);
  });
});

describe('albums', () => {
  /** A folder is its path and its files' tags. */
  function settled(field, ...folders) {
    const finder = new AlbumFinder();
    return folders.flatMap(([folder, ...all]) => {
      const files = all.map((tags, at) => ({
        path: `${folder}/${at}.mp3`,
        tags: { artist: 'Owls', album: 'Hits', title: `Song ${at}`, trackNumber: at + 1, ...tags },
      }));
      finder.settle(files);
      return files.map(({ tags }) => tags[field] ?? null);
    });
  }
  const larks = { artist: 'Larks' };

  it.each([
    ['of many artists is a compilation', [{}, larks], ['Various Artists', 'Various Artists']],
    ["with one guest's track is its artist's", [{}, {}, larks], ['Owls', 'Owls', 'Owls']],
    [
      'with a duet needs no album artist',
      [{}, { artist: 'Owls feat. Larks', artists: ['Owls feat. Larks'] }],
      [null, null],
    ],
    ['whose numbers repeat is two', [{}, { ...larks, trackNumber: 1 }], [null, null]],
    ['among singles is two', [{}, larks, { album: 'A' }, { album: 'B' }], [null, null, null, null]],
  ])('one %s', (_, files, albumArtists) => {
    expect(settled('albumArtist', ['x', ...files])).toEqual(albumArtists);
  });

  it('of one name and artist stay two, while a copy is the same', () => {
    const other = { title: 'Other', year: 2001 };
    expect(
      settled(
        'album',
        ['a', {}],
        ['copy', { title: 'Song 0 (Remastered)' }],
        ['b', other],
        ['Red', { ...other, title: 'Third' }],
        ['c', other],
      ),
    ).toEqual(['Hits', 'Hits', 'Hits (2001)', 'Hits (Red)', 'Hits (2001)']);
  });

  it('of one name are told apart by their ids too', () => {
    const folders = ['a', 'b'].map((value) => {
      const { albumId } = tagsOf({ native: { 'ID3v2.4': [{ id: 'TXXX:MusicBrainz Album Id', value }] } });
      return [value, { albumId, trackNumber: null }];
    });
    expect(settled('album', ...folders)).toEqual(['Hits', 'Hits (b)']);
  });

  it('have discs from their folders, and numbers from the sides of a record', () => {
    expect(settled('disc', ['x/CD1', {}], ['x/Disc 02 - Live', {}], ['x/CD3', { disc: 4 }])).toEqual([
      1, 2, 4,
    ]);
    const sides = ['B1', 'A10', 'A2'].map((value) =>
      tagsOf({ native: { vorbis: [{ id: 'TRACKNUMBER', value }] } }),
    );
    expect(settled('trackNumber', ['x', ...sides.map((tags) => ({ ...tags, album: 'LP' }))])).toEqual([
      3, 2, 1,
    ]);
  });

  it.each([
    ['Jazz/Ida Lark - Skies/01 Dawn.mp3', { artist: 'Ida Lark', album: 'Skies', title: 'Dawn' }],
    ['Ida Lark/Skies - Deluxe Edition/01 Dawn.mp3', { artist: 'Ida Lark', album: 'Skies - Deluxe Edition' }],
    ['Rips/Ida Lark - Skies/CDImage.ape', { artist: 'Ida Lark', title: 'Skies' }],
  ])('are named by the path %s', (path, names) => {
    expect(namesFromPath(path)).toMatchObject(names);
  });
});

describe("a Subsonic server's song", () => {
  const duet = { artists: [{ name: 'Ida' }, { name: 'Tom' }], title: 'Duet' };

  it.each([
    [
      { title: '02 Dawn.mp3', artist: 'Unknown Artist', path: 'Ida/Skies/02 Dawn.mp3' },
      { artist: 'Ida', title: 'Dawn' },
    ],
    [
      { title: 'Dawn', artist: '[Unknown Artist]', path: '[Unknown Artist]/[Unknown Album]/Dawn.mp3' },
      { artist: 'Unknown artist', album: null },
    ],
    [
      { ...duet, artist: 'Ida', displayArtist: 'Tom & Ida' },
      { artist: 'Tom & Ida', artists: ['Tom', 'Ida'] },
    ],
    [
      { ...duet, artist: 'Ida feat. Tom', displayAlbumArtist: 'Ida feat. Tom', albumArtists: duet.artists },
      { albumArtist: null },
    ],
  ])('%j gives %j', async (song, details) => {
    const { path, read } = itemOf(songShape.parse({ id: 1, ...song }));
    expect(trackOf((await read()).tags, path)).toMatchObject(details);
  });

  it('has no gain where the server sends zeros', () => {
    const replayGain = { trackGain: 0, trackPeak: 0, albumGain: -3, albumPeak: 1 };
    expect(songShape.parse({ id: 1, replayGain }).replayGain).toEqual({ albumGain: -3, albumPeak: 1 });
  });
});
