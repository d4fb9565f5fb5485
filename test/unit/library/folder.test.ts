import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { MusicFolder } from '../../../src/library/folder/folder.ts';
import { Refusal } from '../../../src/support/errors.ts';
import { packagePath } from '../../../src/support/package.ts';
import { onCall } from '../../support/playback/disk-calls.ts';
import { writeTone } from '../../support/playback/tone-files.ts';
import { scratchFolder } from '../../support/program.ts';
import { ffmpeg, lacks } from '../../support/programs.ts';

const PNG = packagePath('docs/playground.png');
const JPEG = Buffer.from('ffd8ffe000104a464946', 'hex');

function musicFolder() {
  const outside = realpathSync(scratchFolder());
  const at = (path) => join(outside, 'music', path);
  mkdirSync(at(''));
  return { outside, at, library: new MusicFolder(at(''), {}) };
}

it('opens a file, through a link that stays inside and however its accents are spelled', async () => {
  const { at, library } = musicFolder();
  const real = at('Café.mp3'.normalize('NFD'));
  writeFileSync(real, 'sound');
  symlinkSync(real, at('link.mp3'));
  for (const audio of ['file:Café.mp3', 'file:link.mp3']) {
    const opened = await library.open(audio);
    expect(opened).toMatchObject({ input: `file:${real}`, gains: null });
    expect(String(await buffer(await opened.read()))).toBe('sound');
    const unread = await opened.read();
    opened.close();
    expect([unread.destroyed, await library.has(audio)]).toEqual([true, true]);
  }
});

it("gives up on a folder that does not answer, and leaves one of Node's four threads free", async () => {
  const { at, library } = musicFolder();
  const hang = vi.fn(() => new Promise(() => {}));
  for (const call of ['realpath', 'readdir']) onCall(call, at(''), hang);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const asked = [library.check(), library.cover('file:a.mp3')];
  for (const name of 'abcde') asked.push(library.has(`file:${name}.mp3`));
  const reasons = Promise.all(asked.map((answer) => answer.catch(({ message }) => message)));
  await vi.runAllTimersAsync();
  expect(hang).toHaveBeenCalledTimes(3);
  expect(await reasons).toEqual(Array(7).fill(expect.stringContaining('music folder did not answer')));
});

it("refuses what is outside, missing or no audio file, without showing the host's paths", async () => {
  const { outside, at, library } = musicFolder();
  writeFileSync(join(outside, 'private.mp3'), 'private');
  writeFileSync(at('notes.txt'), 'private');
  symlinkSync(join(outside, 'private.mp3'), at('out.mp3'));
  symlinkSync(outside, at('up'));
  symlinkSync(at('notes.txt'), at('notes.mp3'));
  symlinkSync(at('loop.mp3'), at('loop.mp3'));
  mkdirSync(at('folder.mp3'));
  execFileSync('mkfifo', [at('pipe.mp3')]);
  const reasons = {
    'file:../private.mp3': 'outside the music folder',
    [`file:${outside}/private.mp3`]: 'outside the music folder',
    'file:out.mp3': 'outside the music folder',
    'file:up/private.mp3': 'outside the music folder',
    'file:notes.txt': 'not in a format that the bot plays',
    'file:notes.mp3': 'not in a format that the bot plays',
    'file:folder.mp3': 'not a file',
    'file:pipe.mp3': 'not a file',
    'file:loop.mp3': 'cannot be read (ELOOP)',
    'file:nul\0.mp3': 'cannot be read',
    'file:gone.mp3': 'not in the music folder',
  };
  for (const [audio, reason] of Object.entries(reasons)) {
    const error = await library.open(audio).catch((thrown) => thrown);
    expect(error, audio).toBeInstanceOf(Refusal);
    expect(error.message, audio).toContain(reason);
    expect(error.message).not.toContain(outside);
    expect([await library.has(audio), await library.cover(audio)]).toEqual([false, null]);
  }
  await expect(new MusicFolder(at('gone'), {}).open('file:a.mp3')).rejects.toThrow('music folder is missing');
});

it('takes a cover from beside the file by its content, unless it is large or outside', async () => {
  const { outside, at, library } = musicFolder();
  writeFileSync(at('a.mp3'), 'sound');
  writeFileSync(join(outside, 'private.jpg'), JPEG);
  symlinkSync(join(outside, 'private.jpg'), at('cover.jpg'));
  writeFileSync(at('cover.png'), 'no picture');
  writeFileSync(at('folder.jpg'), Buffer.concat([JPEG, Buffer.alloc(3_000_000)]));
  expect(await library.cover('file:a.mp3')).toBeNull();
  writeFileSync(at('Front.PNG'), JPEG);
  expect(await library.cover('file:a.mp3')).toEqual({ data: JPEG, extension: 'jpg' });
});

describe.skipIf(lacks({ ffmpeg }, 'gains and covers in tags'))('tags', () => {
  it.each([
    ['a.flac', { REPLAYGAIN_TRACK_GAIN: '-6.50 dB', REPLAYGAIN_ALBUM_GAIN: '-3 dB' }, [-6.5, -3]],
    ['a.mp3', { replaygain_album_gain: '-3.00 dB' }, [-3, -3]],
    ['a.ogg', { REPLAYGAIN_TRACK_GAIN: '+9 dB', REPLAYGAIN_TRACK_PEAK: '0.5' }, [6.02, 6.02]],
    ['a.ogg', { REPLAYGAIN_ALBUM_GAIN: '+9 dB', REPLAYGAIN_TRACK_PEAK: '0.5' }, [6.02, 9]],
    ['a.opus', { R128_TRACK_GAIN: '-2560' }, [-5, -5]],
    ['a.flac', { REPLAYGAIN_TRACK_GAIN: '+64 dB' }, [15, 15]],
    ['a.flac', { REPLAYGAIN_TRACK_GAIN: 'loud' }, null],
  ])('gives %s with %j the gains %j for the track and the album', async (name, tags, expected) => {
    const { at, library } = musicFolder();
    await writeTone(at(name), { tags });
    const { gains } = await library.open(`file:${name}`);
    expect(gains && [gains.trackDb, gains.albumDb]).toEqual(
      expected?.map((db) => expect.closeTo(db)) ?? null,
    );
  });

  it.each(['a.mp3', 'a.flac', 'a.m4a'])('prefers the cover inside %s', async (name) => {
    const { at, library } = musicFolder();
    await writeTone(at(name), { cover: PNG });
    writeFileSync(at('cover.jpg'), JPEG);
    const { data, extension } = await library.cover(`file:${name}`);
    expect([extension, readFileSync(PNG).equals(data)]).toEqual(['png', true]);
  });
});
