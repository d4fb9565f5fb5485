import { setTimeout as sleep } from 'node:timers/promises';
import { startIcecast } from '../test/support/playback/web.ts';
import { report, round } from './figures.ts';
import { longestGap, NOISY, newServers, type Server, startBareScript } from './listeners.ts';
import { residentMbOf } from './processes.ts';
import { expectText } from './replies.ts';
import type { Rig } from './rig.ts';

const MINUTES = 10;
const SONGS_PER_MINUTE = 4;

/** Both listen at once to one station, whose song changes far more often than a real one's. */
export async function radio(rig: Rig): Promise<void> {
  const icecast = await startIcecast();
  try {
    const station = await icecast.broadcast('live.mp3', 440, NOISY);
    const bot = await rig.startRole('start', { WEB_AUDIO: 'listed', WEB_AUDIO_HOSTS: icecast.host });
    await rig.discord.botOnline(60_000);
    const [own, bare] = newServers(rig, 2) as [Server, Server];
    const added = await own.member.run('radio add', { station: station.url }, { timeout: 30_000 });
    expectText(await added.click('Play'), /^Playing/);
    const script = await startBareScript(rig);
    script.play(bare, [station.url]);

    const runs = [
      { name: 'The bot', pid: bot.pid, ear: own.ear, memory: [] as number[] },
      { name: 'A bare script', pid: script.pid, ear: bare.ear, memory: [] as number[] },
    ];
    for (let song = 1; song <= MINUTES * SONGS_PER_MINUTE; song++) {
      await station.setTitle(`Sine - Song ${song}`);
      await sleep(60_000 / SONGS_PER_MINUTE);
      if (song % SONGS_PER_MINUTE === 0) for (const { pid, memory } of runs) memory.push(residentMbOf(pid));
    }
    for (const { name, ear, memory } of runs) {
      report(
        `${name}: memory after each of ${MINUTES} minutes of radio`,
        `${memory.map(Math.round).join(', ')} MB; heard ${round(ear.frames.length / 50)} s; longest gap ${round(longestGap(ear))} ms`,
      );
    }
    await Promise.all([script.stop(), bot.stop()]);
  } finally {
    icecast.close();
  }
}
