import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { libraryRow } from '../../../src/jobs/scan/library-row.ts';
import { withDecodedTags } from '../../../src/jobs/scan/old-code-pages.ts';
import { MusicFolder } from '../../../src/library/folder/folder.ts';
import { Refusal } from '../../../src/support/errors.ts';
import { onCall } from '../../support/playback/disk-calls.ts';
import { readingsOf, writeSilence } from '../../support/playback/music-folder.ts';
import { writeTone } from '../../support/playback/tone-files.ts';
import { scratchFolder } from '../../support/program.ts';
import { ffmpeg, lacks } from '../../support/programs.ts';
import { limits } from '../files/reading.ts';

const FORMATS = ['mp3', 'flac', 'm4a', 'ogg', 'opus', 'wav'];
const listed = (folder) => readingsOf(new MusicFolder(folder, {}));
const rowOf = (path, tags) => libraryRow(1, { audio: `file:${path}`, path }, tags, limits).row;

async function trackOf(name, tone) {
  const folder = scratchFolder();
  await writeTone(join(folder, name), tone);
  const [{ tags }] = withDecodedTags([{ path: name, ...(await listed(folder))[name] }]);
  return rowOf(name, tags).track;
}

it('lists audio once, follows no link out or round, and gives each fault its reason', async () => {
  const outside = scratchFolder();
  const at = (path) => join(outside, 'music', path);
  for (const path of ['...And More/a.WAV', '.Trash-1000/b.wav', '._a.wav', '../private/c.wav'])
    writeSilence(at(path));
  symlinkSync(at(''), at('...And More/loop'));
  symlinkSync(at('...And More/a.WAV'), at('inside.wav'));
  symlinkSync(at('../private'), at('out'));
  symlinkSync(at('../private/c.wav'), at('out.wav'));
  symlinkSync(at('self.wav'), at('self.wav'));
  execFileSync('mkfifo', [at('pipe.mp3')]);
  for (const name of ['notes.txt', 'old.m4p']) writeFileSync(at(name), 'text');
  writeFileSync(at('empty.flac'), '');
  const outcomes = Object.entries(await listed(at(''))).map(([path, { reason, tags }]) => [
    path,
    reason ?? tags.seconds,
  ]);
  expect(outcomes).toEqual([
    ['...And More/a.WAV', 100],
    ['empty.flac', 'an empty file'],
    ['inside.wav', 100],
    ['old.m4p', expect.stringContaining('convert it')],
    ['out', expect.stringContaining('leads outside')],
    ['out.wav', expect.stringContaining('leads outside')],
    ['pipe.mp3', 'not an audio file'],
    ['self.wav', 'a link that leads nowhere'],
  ]);
});

it.runIf(process.platform === 'linux')('asks for a name that is not UTF-8 to be changed', async () => {
  const folder = scratchFolder();
  writeFileSync(Buffer.from(`${folder}/Caf\xe9.mp3`, 'latin1'), 'sound');
  expect(Object.values(await listed(folder))).toMatchObject([
    { reason: expect.stringContaining('not in UTF-8') },
  ]);
});

it.each([
  ['realpath', 'music'],
  ['readdir', 'album/'],
  ['realpath', 'link.wav'],
  ['stat', 'b.wav'],
  ['open', 'b.wav'],
])('gives up when the disk never answers %s of %s', async (call, path) => {
  const folder = join(scratchFolder(), 'music');
  for (const name of ['a.wav', 'album/b.wav']) writeSilence(join(folder, name));
  symlinkSync(join(folder, 'a.wav'), join(folder, 'link.wav'));
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  onCall(call, path, () => new Promise(() => setImmediate(vi.runAllTimers)));
  const error = await listed(folder).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(Refusal);
  expect(error.message).toContain('music folder did not answer');
});

it('rejects text and noise under the name of every format', async () => {
  const folder = scratchFolder();
  const [noise] = fc.sample(fc.uint8Array({ minLength: 300_000, maxLength: 300_000 }), {
    seed: 1,
    numRuns: 1,
    unbiased: true,
  });
  for (const format of FORMATS) {
    writeFileSync(join(folder, `noise.${format}`), noise);
    writeFileSync(join(folder, `list.${format}`), "ffconcat version 1.0\nfile 'other.wav'\n");
  }
  const reasons = Object.values(await listed(folder)).map(({ reason }) => reason);
  expect(reasons).toEqual(Array(12).fill(expect.stringContaining('damaged')));
});

it('fills the gaps in tags from the path, but gives a tagged single no album', () => {
  const path = 'Nora Vale/Shorelines/01 Glass Tide.mp3';
  expect(rowOf(path, { artist: '[Unknown Artist]', title: ' Tide\n' }).track).toMatchObject({
    artist: 'Nora Vale',
    title: 'Tide',
    album: 'Shorelines',
  });
  expect(rowOf(path, { artist: 'Ida', title: 'Tide' }).track).toMatchObject({
    artist: 'Ida',
    album: null,
    trackNumber: null,
  });
  expect(rowOf('tide.mp3', {})).toMatchObject({
    track: { artist: 'Unknown artist' },
    warning: expect.stringContaining('artist'),
  });
  expect(rowOf(path, { artist: 'Ida', title: 'x'.repeat(501) }).reason).toContain('longer than 500');
});

describe.skipIf(lacks({ ffmpeg }, 'reading tags and lengths'))('tagged files', () => {
  it.each(FORMATS)('reads the tags of %s', async (format) => {
    const names = { artist: 'Zoë Вега', title: '雨 *1*', album: 'Étés' };
    const tags = {
      ...names,
      album_artist: 'Ida',
      genre: 'Folk; R&B/Soul',
      date: '2019-05-01',
      disc: '2/2',
      track: '3/9',
    };
    expect(await trackOf(`a.${format}`, { tags, seconds: 2 })).toMatchObject({
      ...names,
      ...(format !== 'wav' && { albumArtist: 'Ida', disc: 2 }),
      genres: ['Folk', 'R&B/Soul'],
      year: 2019,
      trackNumber: 3,
      seconds: 2,
      audio: `file:a.${format}`,
    });
  });

  it.each([
    ['AC/DC', []],
    ['Nora Vale/Ida Brook', ['Nora Vale', 'Ida Brook']],
  ])('keeps the credit %s of ID3v2.3 as written', async (artist, artists) => {
    const tone = { tags: { artist, album_artist: artist, title: 'Tide' }, options: ['-id3v2_version', '3'] };
    expect(await trackOf('a.mp3', tone)).toMatchObject({ artist, albumArtist: artist, artists });
  });

  it('files a track under each artist that has a tag', async () => {
    const folder = scratchFolder();
    const path = await writeTone(join(folder, 'a.flac'), {
      tags: { artist: 'Ash & Oak', ARTIS2: 'Ida', title: 'Tide' },
    });
    // ffmpeg cannot write one tag twice.
    writeFileSync(path, readFileSync(path, 'latin1').replace('ARTIS2', 'ARTIST'), 'latin1');
    const { track } = rowOf('a.flac', (await listed(folder))['a.flac'].tags);
    expect(track).toMatchObject({ artist: 'Ash & Oak, Ida', artists: ['Ash & Oak', 'Ida'] });
  });

  const SILENCE_FIRST = [
    '-af',
    "aeval='if(lt(t,16),0,random(0)-0.5)':c=same",
    '-q:a',
    '5',
    '-compression_level',
    '9',
  ];
  it.each([
    ['variable.mp3', SILENCE_FIRST],
    ['variable without a header.mp3', [...SILENCE_FIRST, '-write_xing', '0']],
    ['constant without a header.mp3', ['-write_xing', '0', '-compression_level', '9']],
    ['long.ogg', []],
    ['long.opus', ['-compression_level', '0']],
  ])('finds the true length of %s', async (name, options) => {
    expect((await trackOf(name, { seconds: 24, sampleRate: 44_100, options })).seconds).toBe(24);
  });

  it('gives tags or a reason for a file that is cut or spoilt anywhere', async () => {
    const folder = scratchFolder();
    const tone = { seconds: 0.2, tags: { artist: 'Ida', title: 'Tide' } };
    for (const path of await Promise.all(
      FORMATS.map((format) => writeTone(join(folder, `a.${format}`), tone)),
    )) {
      const bytes = readFileSync(path);
      for (let at = 1; at < 400; at += 13) {
        writeFileSync(path.replace(/a(?=\.\w+$)/, `cut ${at}`), bytes.subarray(0, at));
        writeFileSync(path.replace(/a(?=\.\w+$)/, `spoilt ${at}`), Buffer.from(bytes).fill(0xff, at, at + 4));
      }
    }
    for (const [path, { reason, tags }] of Object.entries(await listed(folder)))
      expect(reason ?? rowOf(path, tags).track.title, path).toMatch(reason ? /damaged/ : /./);
  });
});
