import { mkdirSync, renameSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { ENDED } from '../../support/catalog.ts';
import { startProxy } from '../../support/hosting/tcp-proxy.ts';
import { cardOf, hearsNext, LONG, longTones, rowFor, usePlayback } from '../../support/playback/playback.ts';
import { startSupysonic } from '../../support/playback/subsonic.ts';
import { writeTone } from '../../support/playback/tone-files.ts';
import { ffmpeg, lacks, supysonic } from '../../support/programs.ts';
import { rowsOf } from '../../support/replies.ts';

const ALBUM = [810, 920, 1030, 1140, 1250, 1360];
const SECONDS = 2;

describe.skipIf(lacks({ ffmpeg }, 'outages of the library'))('an album', () => {
  const { app, folder, scratch, listeningServer, playingServer } = usePlayback(
    {
      ...longTones,
      ...Object.fromEntries(
        ALBUM.map((hz, at) => [
          `${hz}.flac`,
          { hz, seconds: SECONDS, tags: { artist: 'Test', album: 'Tides', title: hz, track: at + 1 } },
        ]),
      ),
    },
    () => ({ PLAYER_IDLE_SECONDS: '2', PLAYER_RETRY_SECONDS: '8' }),
  );

  /** Leaves an empty folder, as a disk that is unmounted does. */
  async function withoutFolder(during) {
    renameSync(folder, `${folder} away`);
    mkdirSync(folder);
    try {
      await during();
    } finally {
      rmdirSync(folder);
      renameSync(`${folder} away`, folder);
    }
  }

  async function expectWhole({ ear, guild }) {
    await ear.hears(ALBUM.at(-1), SECONDS - 0.2);
    const heard = new Map();
    for (const { hz, seconds } of ear.tones()) heard.set(hz, (heard.get(hz) ?? 0) + seconds);
    expect([...heard.keys()]).toEqual(ALBUM);
    for (const seconds of heard.values()) expect(seconds).toBeGreaterThan(SECONDS - 0.4);
    expect(guild.channelMessages.map(({ text }) => text).join()).not.toContain('Passed over');
  }

  it('is heard whole through outages of the folder and the voice server, a volume and a long pause', async () => {
    const rows = ALBUM.map((hz, at) => rowFor(`${hz}`, `${hz}.flac`, { album: 'Tides', number: at + 1 }));
    const server = await listeningServer(rows);
    const { ann, ear, guild, channel } = server;
    await ann.run('play', { what: 'Album: Tides' });
    await ear.hears(ALBUM[0]);
    await withoutFolder(async () => {
      await cardOf(guild, /the music library is out of reach.*The music folder is empty/s);
      expect((await ann.run('play', { what: 'Album: Tides' })).text).toContain('The music folder is empty');
    });
    await ear.hears(ALBUM[2], 0.3);
    channel.refuseVoice(1006);
    await sleep(3000);
    channel.refuseVoice(null);
    await ear.hears(ALBUM[3], 0.3);
    await ann.run('player volume', { percent: 70 });
    await ann.run('pause');
    await (await cardOf(guild, /is kept for a day/)).click('Resume', { as: ann });
    await expectWhole(server);
  });

  it('is kept when the library stays away', async () => {
    const { ann, ear, guild } = await playingServer();
    await withoutFolder(async () => {
      await ann.run('skip');
      await cardOf(guild, /the music library stayed out of reach.*The queue of 4 tracks is kept/s);
    });
    await ann.run('resume');
    await hearsNext(ear, LONG.Bravo);
    expect(rowsOf(await ann.run('queue show'))).toEqual(['Charlie', 'Delta', 'Echo']);
  });

  it.skipIf(lacks({ supysonic }, 'an outage of a Subsonic server'))(
    'waits for a Subsonic server',
    async () => {
      const subsonic = await startSupysonic(folder);
      const proxy = await startProxy(new URL(subsonic.variables.SUBSONIC_URL).host);
      onTestFinished(() => Promise.all([proxy.cut(), subsonic.stop()]));
      const variables = { ...subsonic.variables, SUBSONIC_URL: `http://${proxy.address}`, MUSIC_DIR: '' };
      await Promise.all([app.restartBot(variables), app.restartWorker(variables)]);
      const server = await listeningServer();
      await (await server.admin.run('catalog scan')).until(ENDED);
      await server.ann.run('play', { what: 'Album: Tides' });
      await server.ear.hears(ALBUM[0]);
      proxy.cut();
      await cardOf(server.guild, /the music library is out of reach.*The Subsonic server cannot be reached/s);
      await proxy.mend();
      await expectWhole(server);
    },
  );

  it.skipIf(lacks({ supysonic }, 'a folder beside a Subsonic server'))(
    'plays from a folder and a Subsonic server at once, and from one while the other is away',
    async () => {
      const remote = join(scratch, 'remote');
      await writeTone(join(remote, 'far.flac'), {
        hz: 1500,
        seconds: 60,
        tags: { artist: 'Test', title: 'Far' },
      });
      const subsonic = await startSupysonic(remote);
      onTestFinished(subsonic.stop);
      await Promise.all([app.restartBot(subsonic.variables), app.restartWorker(subsonic.variables)]);
      const { admin, ann, ear } = await listeningServer();
      const scan = await (await admin.run('catalog scan')).until(ENDED);
      expect(scan.text).toMatch(/Music folder: .*Subsonic server/);
      await withoutFolder(async () => {
        expect((await ann.run('play', { what: 'Far' })).text).toMatch(/Playing.*Far/);
        await ear.hears(1500);
      });
      await ann.run('play', { what: 'Album: Tides', when: 'now' });
      await hearsNext(ear, ALBUM[0]);
    },
  );
});
