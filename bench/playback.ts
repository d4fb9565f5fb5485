import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { csvFile, importFile } from '../test/support/catalog.ts';
import { eventually } from '../test/support/discord-driver/waiting.ts';
import { writeTone } from '../test/support/playback/tone-files.ts';
import { median, percentile, report, round, secondsOf } from './figures.ts';
import type { Sized } from './imports.ts';
import { longestGap, NOISY, type Server, serversOf, startBareScript, untilQuiet } from './listeners.ts';
import { cpuSecondsOf } from './processes.ts';
import { expectText, warmSearch } from './replies.ts';
import type { Rig } from './rig.ts';
import type { Song } from './songs.ts';

const SERVERS = 25;
const STARTS = 10;
const VOLUME_CHANGES = 10;
const ALBUM_SECONDS = 80;
const ALBUMS = {
  Short: [300, 400, 500, 600].map((hz) => ({ name: `${hz}.mp3`, hz, seconds: 1 })),
  Long: [300, 400].map((hz) => ({ name: `long-${hz}.mp3`, hz, seconds: ALBUM_SECONDS / 2, options: NOISY })),
};
type Album = keyof typeof ALBUMS;

const GUILD_IDS = Array.from(
  { length: 2 * (STARTS + SERVERS) + 1 },
  (_, at) => `8000000000000${10_000 + at}`,
);

type Play = (server: Server, album: Album) => Promise<unknown>;

async function measure(name: string, pid: number, servers: Server[], play: Play): Promise<number> {
  const [firstSounds, gaps]: [number[], number[]] = [[], []];
  for (const server of servers.slice(0, STARTS)) {
    const asked = performance.now();
    await play(server, 'Short');
    await server.ear.hears(600, 0.9);
    firstSounds.push((server.ear.frames[0]?.at ?? Number.NaN) - asked);
    const tones = server.ear.tones();
    gaps.push(...tones.slice(1).map(({ from }, at) => from - (tones[at]?.to ?? Number.NaN) - 20));
  }
  const range = (ms: number[]) => `median ${round(median(ms))} ms, longest ${round(percentile(ms, 1))} ms`;
  report(`${name}: from the request to the first sound, joining included`, range(firstSounds));
  report(`${name}: between two tracks`, range(gaps));

  const crowd = servers.slice(STARTS, STARTS + SERVERS);
  // From the first request to the last sound. ffmpeg works ahead in bursts, so a part of that would not be equal work.
  const before = cpuSecondsOf(pid);
  for (const server of crowd) await play(server, 'Long');
  await sleep(ALBUM_SECONDS * 1000);
  await untilQuiet(crowd);
  const cores = (cpuSecondsOf(pid) - before) / ALBUM_SECONDS;
  const heard = crowd.map(({ ear }) => ear.frames.length / 50);
  const gap = Math.max(...crowd.map(({ ear }) => longestGap(ear)));
  report(
    `${name}: ${SERVERS} servers at once`,
    `${round(cores)} cores; of ${ALBUM_SECONDS} s, the median server heard ${round(median(heard))} and the worst ${round(Math.min(...heard))}; longest gap ${round(gap)} ms`,
  );
  return cores;
}

async function measureBareScript(rig: Rig, music: string): Promise<number> {
  const servers = serversOf(rig, GUILD_IDS.slice(-(STARTS + SERVERS)));
  const script = await startBareScript(rig);
  const cores = await measure('A bare script', script.pid, servers, async (server, album) => {
    const paths = ALBUMS[album].map(({ name }) => join(music, name));
    script.play(server, paths);
    await sleep(100);
  });
  await script.stop();
  return cores;
}

/** `large` is a catalogue that the bot has not indexed yet. */
export async function playback(rig: Rig, large: Sized): Promise<void> {
  const music = join(rig.folder, 'music');
  for (const { name, ...tone } of Object.values(ALBUMS).flat())
    await writeTone(join(music, name), { ...tone, sampleRate: 44_100 });
  const bareCores = await measureBareScript(rig, music);

  const bot = await rig.startRole('start', { MUSIC_DIR: music, LIBRARY_GUILDS: GUILD_IDS.join(',') });
  await rig.discord.botOnline(60_000);
  const servers = serversOf(rig, GUILD_IDS.slice(0, STARTS + SERVERS + 1));
  const rows = Object.entries(ALBUMS).flatMap(([album, tones]) =>
    tones.map(({ name }) => ['Sine', name, album, name]),
  );
  const choices = new Map<string, string>();
  for (const { member } of servers) {
    await importFile(member, csvFile(rows, ['artist', 'track', 'album', 'music_file']));
    for (const album of Object.keys(ALBUMS))
      choices.set(album, (await member.suggest('play', 'what', `Album: ${album}`))[0]?.value ?? '');
  }
  const play: Play = async ({ member }, album) =>
    expectText(await member.run('play', { what: choices.get(album) }), /^Playing/);
  const cores = await measure('The bot', bot.pid, servers, play);
  report(`The bot's CPU time for ${SERVERS} servers`, `${round(cores / bareCores)} times the bare script's`);
  for (const { member } of servers) await member.run('stop');

  const last = servers.at(-1) as Server;
  await play(last, 'Long');
  await last.member.run('player loop', { mode: 'queue' });
  await eventually(
    () => last.ear.frames.length > 0,
    () => 'Nothing plays.',
  );
  for (let turn = 1; turn <= VOLUME_CHANGES; turn++) {
    await last.member.run('player volume', { percent: turn % 2 ? 50 : 100 });
    await sleep(500);
  }
  report(
    `One stream through ${VOLUME_CHANGES} changes of volume`,
    `longest gap ${round(longestGap(last.ear))} ms`,
  );
  last.ear.clear();
  const searcher = rig.discord.guild({ id: large.guildId }).member();
  const seconds = await secondsOf(() => warmSearch(searcher, large.songs[0] as Song));
  report(
    `One stream during the ${round(seconds)} s in which the index of 600,000 tracks is built`,
    `longest gap ${round(longestGap(last.ear))} ms in ${round(last.ear.frames.length / 50)} s of sound`,
  );
  await bot.stop();
}
