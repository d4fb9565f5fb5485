import { expect, it } from 'vitest';
import { findFfmpeg } from '../../../src/library/ffmpeg.ts';
import { Library } from '../../../src/library/library.ts';
import { openSources } from '../../../src/library/registry.ts';
import { PLAYGROUND_GUILD_ID } from '../../../src/music/ids.ts';
import { parseSettings } from '../../../src/support/settings.ts';

const LOGIN = {
  SUBSONIC_URL: 'http://music.test/rest/',
  SUBSONIC_USERNAME: 'bot',
  SUBSONIC_PASSWORD: 'hunter2',
};
const folder = parseSettings({ MUSIC_DIR: '/srv/music/', LIBRARY_GUILDS: '11, 22,' });
const server = parseSettings(LOGIN);

const libraryOf = (settings, guildId = PLAYGROUND_GUILD_ID) => new Library(openSources(settings), guildId);
const audioOf = (track, settings) => libraryOf(settings).audioOf(track);

it('takes a folder that is missing, and a server by its base address', () => {
  expect(folder).toMatchObject({ MUSIC_DIR: '/srv/music', LIBRARY_GUILDS: ['11', '22'] });
  expect(server).toMatchObject({ SUBSONIC_URL: 'http://music.test', LIBRARY_GUILDS: [] });
});

it.each([
  [{ SUBSONIC_URL: 'http://music.test', MUSIC_DIR: '/srv/music' }, 'must be set together'],
  [{ ...LOGIN, SUBSONIC_PASSWORD: '' }, 'must be set together'],
  [{ ...LOGIN, SUBSONIC_URL: 'music.test' }, 'SUBSONIC_URL must be a web address'],
  [{ ...LOGIN, SUBSONIC_URL: 'http://bot:hunter2@music.test' }, 'must hold neither a login nor a query'],
  [{ LIBRARY_GUILDS: 'My server' }, "LIBRARY_GUILDS must be servers' ids"],
])('refuses the settings %j', (variables, reason) => {
  expect(() => parseSettings(variables)).toThrow(reason);
  expect(() => parseSettings(variables)).not.toThrow('hunter2');
});

it("lets in the listed servers and the playground's, and tells the others what is missing", () => {
  expect(
    ['11', '22', '1', PLAYGROUND_GUILD_ID].map((id) => libraryOf(folder, id).mayOpen('file:a.mp3')),
  ).toEqual([true, true, false, true]);
  expect(() => libraryOf(folder, '33').requireCollections()).toThrow('add its id, 33, to LIBRARY_GUILDS');
  expect(() => libraryOf(parseSettings({})).requireCollections()).toThrow(/no music library.*MUSIC_DIR/);
});

it('gives a server only the sources that let it in, and a DM none', async () => {
  const open = { refusalFor: () => null, has: async () => true };
  const sources = new Map([...openSources(folder), ['open:', open]]);
  const library = new Library(sources, '33');
  expect([library, new Library(sources, null)].map((each) => each.mayOpen('open:1'))).toEqual([true, false]);
  expect(library.audioOf({ audio: 'file:a.mp3', musicFile: 'b.mp3' })).toBeNull();
  expect([await library.has('open:1'), await library.has('file:a.mp3')]).toEqual([true, false]);
  expect(await library.cover('file:a.mp3')).toBeNull();
  expect(() => library.sourceOf('file:a.mp3')).toThrow('to LIBRARY_GUILDS');
  expect(() => library.sourceOf('subsonic:7')).toThrow('another library');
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
