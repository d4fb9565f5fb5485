import { AsyncLocalStorage } from 'node:async_hooks';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pMap from 'p-map';
import { afterAll, aroundEach, beforeAll, expect, vi } from 'vitest';
import { useApp } from '../app.ts';
import { csvFile, importFile } from '../catalog.ts';
import { eventually } from '../discord-driver/waiting.ts';
import { rowsOf } from '../replies.ts';
import { writeTone } from './tone-files.ts';

const GUILDS = 80;
let nextGuild = 10_000;
const COLUMNS = [
  'artist',
  'track',
  'album',
  'genre',
  'track_length_in_seconds',
  'music_file',
  'track_number',
];

/** Long enough to outlast any test. Each is known by its pitch. */
export const LONG = { Alpha: 300, Bravo: 400, Charlie: 500, Delta: 600, Echo: 700 };

export const longTones = Object.fromEntries(
  Object.entries(LONG).map(([title, hz]) => [`${title}.flac`, { hz, seconds: 120, sampleRate: 8000 }]),
);

/** Catalogue rows for `longTones`, as one album. */
export const LONG_ROWS = Object.keys(LONG).map((title, index) => [
  'Sine',
  title,
  'Waves',
  'Drone',
  120,
  `${title}.flac`,
  index + 1,
]);

/** Its pitch is 200 Hz, and rises by 20 every second, so that what is heard tells the position. */
export const risingTone = {
  'rising.flac': {
    seconds: 120,
    sampleRate: 8000,
    options: ['-af', "aeval='0.25*sin(2*PI*(200+20*floor(t))*t)':c=same"],
  },
};
export const secondOf = (hz) => (hz - 200) / 20;

/** A catalogue row for a file of the library. */
export const rowFor = (title, file, { artist = 'Test', album = '', seconds = '', number = '' } = {}) => [
  artist,
  title,
  album,
  'Test',
  seconds,
  file,
  number,
];

/** An app whose library holds these tones, by file name, and a maker of servers that may use it. */
export function usePlayback(tones, overrides = () => ({})) {
  const scratch = mkdtempSync(join(tmpdir(), 'playlist-bot-test-'));
  const folder = join(scratch, 'music');
  const ids = Array.from({ length: GUILDS }, () => `7000000000000${nextGuild++}`);
  beforeAll(() =>
    pMap(Object.entries(tones), ([name, tone]) => writeTone(join(folder, name), tone), { concurrency: 2 }),
  );
  afterAll(() => rmSync(scratch, { recursive: true }));
  const app = useApp({ MUSIC_DIR: folder, LIBRARY_GUILDS: ids.join(','), ...overrides(scratch) });

  // Players that outlived their tests would all resume at a restart, and starve the machine for a second.
  const guildsOfTest = new AsyncLocalStorage();
  aroundEach(async (runTest) => {
    const guilds = [];
    await guildsOfTest.run(guilds, runTest);
    for (const guild of guilds) if (guild.botVoice) guild.kickBot();
  });

  /** A server with these rows in its catalogue, and Ann in its voice channel. */
  async function listeningServer(rows = LONG_ROWS, channelOptions = {}) {
    const guild = app.discord.guild({ id: ids.pop() });
    guildsOfTest.getStore().push(guild);
    const admin = guild.member({ admin: true, name: 'Admin' });
    const channel = guild.voiceChannel({ name: 'Lounge', ...channelOptions });
    const [ann, bob, cy] = ['Ann', 'Bob', 'Cy'].map((name) => guild.member({ name }));
    const ear = ann.joinVoice(channel);
    expect((await importFile(admin, csvFile(rows, COLUMNS))).text).toContain(': done.');
    return { guild, admin, channel, ann, bob, cy, ear };
  }

  /** As `listeningServer`, once Ann hears the album that she asked for. */
  async function playingServer(what = 'Album: Waves') {
    const server = await listeningServer();
    const reply = await server.ann.run('play', { what });
    await server.ear.hears(LONG.Alpha);
    return { ...server, reply };
  }

  /** A server that plays the rising tone from 0:40, with Alpha waiting. */
  async function midTrack() {
    const server = await listeningServer([rowFor('Rising', 'rising.flac', { seconds: 120 }), ...LONG_ROWS]);
    await server.ann.run('play', { what: 'Rising' });
    await server.ann.run('play', { what: 'Alpha' });
    await server.ann.run('player seek', { to: '40' });
    await vi.waitFor(() => expect(secondOf(pitches(server.ear).at(-1))).toBeGreaterThan(40), 20_000);
    return server;
  }

  return { app, folder, scratch, listeningServer, playingServer, midTrack };
}

/** Runs the fault in a `midTrack` server, and checks that the track goes on from about where it was. */
export async function expectResumed({ ann, ear }, fault, { within = 2 } = {}) {
  await fault();
  const before = secondOf(pitches(ear).at(-1));
  ear.clear();
  await vi.waitFor(() => expect(ear.frames.length).toBeGreaterThan(50), 30_000);
  expect(Math.abs(secondOf(pitches(ear)[0]) - before)).toBeLessThanOrEqual(within);
  expect(before).toBeGreaterThan(40);
  expect(rowsOf(await ann.run('queue show'))).toEqual(['Alpha']);
}

/** The public card, once its text matches. */
export async function cardOf(guild, pattern = /./) {
  const find = () => guild.channelMessages.findLast(({ text }) => text.search(pattern) >= 0);
  await eventually(
    find,
    () => `No card with ${pattern} among: ${guild.channelMessages.map(({ text }) => text)}`,
  );
  return find();
}

export const botLeaves = (guild) =>
  eventually(
    () => guild.botVoice === null,
    () => 'The bot is still in voice.',
  );

export const pitches = (ear) => ear.tones().map(({ hz }) => hz);

/** Forgets what was heard, and waits for that pitch. */
export function hearsNext(ear, hz) {
  ear.clear();
  return ear.hears(hz, 0.3);
}

/** The ids of the live processes whose command lines name the path. */
export const processesOn = (path) =>
  execFileSync('ps', ['-A', '-ww', '-o', 'pid=,args='], { encoding: 'utf8' })
    .split('\n')
    .filter((line) => line.includes(path))
    .map((line) => Number.parseInt(line, 10));
