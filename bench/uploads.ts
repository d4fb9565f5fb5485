import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pMap from 'p-map';
import { eventually } from '../test/support/discord-driver/waiting.ts';
import { writeTone } from '../test/support/playback/tone-files.ts';
import { UPLOAD_ENDED } from '../test/support/playback/uploads.ts';
import { median, percentile, report, round, secondsOf } from './figures.ts';
import { longestGap, NOISY, newServers, type Server, startBareScript, untilQuiet } from './listeners.ts';
import { cpuSecondsOf } from './processes.ts';
import { expectText } from './replies.ts';
import { type Rig, run } from './rig.ts';

const STARTS = 10;
const SERVERS = 100;
const LONG_SECONDS = 240;
/** Long enough that all servers play together, and that each reads several parts. */
const CROWD_SECONDS = 60;
const JOIN_EVERY_MS = 100;

type Play = (server: Server) => unknown;

const rangeOf = (values: number[], unit: string) =>
  `median ${round(median(values))} ${unit}, longest ${round(percentile(values, 1))} ${unit}`;

async function firstSounds(name: string, servers: Server[], play: Play): Promise<void> {
  const waits: number[] = [];
  for (const server of servers) {
    const asked = performance.now();
    await play(server);
    await eventually(
      () => server.ear.frames.length > 0,
      () => 'Nothing plays.',
    );
    waits.push((server.ear.frames[0]?.at ?? Number.NaN) - asked);
    server.guild.kickBot();
  }
  report(`${name}: from the request to an upload's first sound, joining included`, rangeOf(waits, 'ms'));
}

async function crowd(name: string, pid: number, servers: Server[], play: Play): Promise<void> {
  const before = cpuSecondsOf(pid);
  await pMap(servers, (server, at) => sleep(at * JOIN_EVERY_MS).then(() => play(server)));
  await sleep(CROWD_SECONDS * 1000);
  await untilQuiet(servers);
  const cores = (cpuSecondsOf(pid) - before) / CROWD_SECONDS;
  const least = Math.min(...servers.map(({ ear }) => ear.frames.length / 50));
  const gap = Math.max(...servers.map(({ ear }) => longestGap(ear)));
  report(
    `${name}: ${SERVERS} servers hear uploads at once`,
    `${round(cores)} cores; of ${CROWD_SECONDS} s, the worst heard ${round(least)}; longest gap ${round(gap)} ms`,
  );
}

async function upload({ member }: Server, path: string) {
  const file = { name: basename(path), data: readFileSync(path) };
  const reply = await member.run('upload', { file }, { timeout: 60_000 });
  expectText(await reply.until(UPLOAD_ENDED, { timeout: 120_000 }), /^Uploaded/);
  return reply;
}

export async function uploads(rig: Rig): Promise<void> {
  const tone = (name: string, seconds: number) =>
    writeTone(join(rig.folder, name), { seconds, sampleRate: 44_100, options: NOISY });
  const [long, short] = [await tone('long.mp3', LONG_SECONDS), await tone('short.mp3', CROWD_SECONDS)];
  const encode = (path: string) =>
    run('ffmpeg', ['-y', '-i', path, '-c:a', 'libopus', '-b:a', '96k', `${path}.opus`]);
  report('A bare ffmpeg: converting four minutes of mp3', `${round(await secondsOf(() => encode(long)))} s`);
  await encode(short);

  const bare = newServers(rig, STARTS + SERVERS);
  const script = await startBareScript(rig);
  await firstSounds('A bare script', bare.slice(0, STARTS), (server) =>
    script.play(server, [`${long}.opus`]),
  );
  await crowd('A bare script', script.pid, bare.slice(STARTS), (server) =>
    script.play(server, [`${short}.opus`]),
  );
  await script.stop();

  const bot = await rig.startRole('start');
  await rig.discord.botOnline(60_000);
  const servers = newServers(rig, STARTS + SERVERS);
  const replies = new Map<Server, Awaited<ReturnType<typeof upload>>>();
  const times: number[] = [];
  for (const server of servers.slice(0, STARTS))
    times.push(await secondsOf(async () => replies.set(server, await upload(server, long))));
  report('The bot: from /upload of four minutes of mp3 to its Play button', rangeOf(times, 's'));
  const play: Play = async (server) => expectText(await replies.get(server).click('Play'), /^Playing/);
  await firstSounds('The bot', servers.slice(0, STARTS), play);
  await pMap(servers.slice(STARTS), async (server) => replies.set(server, await upload(server, short)), {
    concurrency: 2,
  });
  await crowd('The bot', bot.pid, servers.slice(STARTS), play);
  await bot.stop();
}
