import { expect, it } from 'vitest';
import { hasLibraryAccess, requireLibraryAccess } from '../../../src/library/access.ts';
import { audioOf } from '../../../src/library/audio.ts';
import { findFfmpeg } from '../../../src/library/ffmpeg.ts';
import { PLAYGROUND_GUILD_ID } from '../../../src/music/ids.ts';
import { parseSettings } from '../../../src/support/settings.ts';

const LOGIN = {
  SUBSONIC_URL: 'http://music.test/rest/',
  SUBSONIC_USERNAME: 'bot',
  SUBSONIC_PASSWORD: 'hunter2',
};
const folder = parseSettings({ MUSIC_DIR: '/srv/music/', LIBRARY_GUILDS: '11, 22,' });
const server = parseSettings(LOGIN);

it('takes a folder that is missing, and a server by its base address', () => {
  expect(folder).toMatchObject({ MUSIC_DIR: '/srv/music', LIBRARY_GUILDS: ['11', '22'] });
  expect(server).toMatchObject({ SUBSONIC_URL: 'http://music.test', LIBRARY_GUILDS: [] });
});

it.each([
  [{ ...LOGIN, MUSIC_DIR: '/srv/music' }, 'there can be only one library'],
  [{ ...LOGIN, SUBSONIC_PASSWORD: '' }, 'must be set together'],
  [{ ...LOGIN, SUBSONIC_URL: 'music.test' }, 'SUBSONIC_URL must be a web address'],
  [{ ...LOGIN, SUBSONIC_URL: 'http://bot:hunter2@music.test' }, 'must hold neither a login nor a query'],
  [{ LIBRARY_GUILDS: 'My server' }, "LIBRARY_GUILDS must be servers' ids"],
])('refuses the settings %j', (variables, reason) => {
  expect(() => parseSettings(variables)).toThrow(reason);
  expect(() => parseSettings(variables)).not.toThrow('hunter2');
});

it("lets in the listed servers and the playground's, and tells the others what is missing", () => {
  expect(['11', '22', '1', PLAYGROUND_GUILD_ID].map((id) => hasLibraryAccess(folder, id))).toEqual([
    true,
    true,
    false,
    true,
  ]);
  expect(() => requireLibraryAccess(folder, '33')).toThrow('add its id, 33, to LIBRARY_GUILDS');
  expect(() => requireLibraryAccess(parseSettings({}), PLAYGROUND_GUILD_ID)).toThrow(
    /no music library.*MUSIC_DIR/,
  );
});

it('finds no ffmpeg where FFMPEG_PATH names none', async () => {
  expect(await findFfmpeg({ FFMPEG_PATH: '/no/such/ffmpeg' })).toBeNull();
  expect(await findFfmpeg({ FFMPEG_PATH: process.execPath })).toBe(process.execPath);
});

it("takes a track's audio only from the kind of library that is set", () => {
  const track = (audio) => ({ audio, musicFile: 'b.mp3' });
  expect(audioOf(track('file:a.mp3'), folder)).toBe('file:a.mp3');
  expect(audioOf(track('subsonic:7'), folder)).toBe('file:b.mp3');
  expect(audioOf(track('subsonic:7'), server)).toBe('subsonic:7');
  expect(audioOf(track('file:a.mp3'), server)).toBeNull();
  expect(audioOf(track('file:a.mp3'), parseSettings({}))).toBeNull();
});

it.each([
  ['./Vale/Re: Tide.FLAC', 'file:Vale/Re: Tide.FLAC'],
  ['Vale\\Tide.mp3', 'file:Vale/Tide.mp3'],
  ['/srv/music/Vale/Tide.mp3', 'file:Vale/Tide.mp3'],
  ['file:///srv/music/Glass%20Tide.mp3', 'file:Glass Tide.mp3'],
  ['/srv/music-2/Tide.mp3', null],
  ['/srv/music/../Tide.mp3', null],
  ['..\\Tide.mp3', null],
  ['C:\\Music\\Tide.mp3', null],
  ['https://music.test/Tide.mp3', null],
  ['file://host/srv/music/Tide.mp3', null],
  ['notes.txt', null],
])('reads the music_file %s as %s', (musicFile, audio) => {
  expect(audioOf({ audio: null, musicFile }, folder)).toBe(audio);
});
