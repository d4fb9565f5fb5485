import { copyFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PermissionFlagsBits as Permission } from 'discord.js';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { behindProxy, startRole, without } from '../../support/hosting/faults.ts';
import { onCall } from '../../support/playback/disk-calls.ts';
import {
  cardOf,
  expectResumed,
  hearsNext,
  LONG,
  LONG_ROWS,
  longTones,
  pitches,
  processesOn,
  risingTone,
  rowFor,
  usePlayback,
} from '../../support/playback/playback.ts';
import { writeTone } from '../../support/playback/tone-files.ts';
import { ffmpeg, lacks } from '../../support/programs.ts';
import { rowsOf, textOf } from '../../support/replies.ts';

const { ViewChannel, Connect, Speak, RequestToSpeak, MuteMembers, MoveMembers } = Permission;
const waitFor = (check) => vi.waitFor(check, 20_000);

/** Stands in front of ffmpeg, and holds back the output for two files: for a second, or for good. */
const STALLING = `#!/bin/sh
case "$*" in
  *stalls.flac*) "${ffmpeg}" "$@" | { head -c 400000; sleep 2; cat; } ;;
  *hangs.flac*) exec sleep 60 ;;
  *) exec "${ffmpeg}" "$@" ;;
esac`;

describe.skipIf(lacks({ ffmpeg }, 'faults in playback'))('playback', () => {
  const { app, folder, scratch, listeningServer, playingServer, midTrack } = usePlayback(
    {
      ...longTones,
      ...risingTone,
      'short.flac': { hz: 800 },
      'stalls.flac': { hz: 900, seconds: 3 },
      'hangs.flac': {},
      'long-frames.opus': { hz: 1000, seconds: 2, options: ['-frame_duration', '60'] },
    },
    (scratch) => {
      writeFileSync(join(scratch, 'ffmpeg'), STALLING, { mode: 0o755 });
      return { FFMPEG_PATH: join(scratch, 'ffmpeg'), PLAYER_ALONE_SECONDS: '3', PLAYER_IDLE_SECONDS: '8' };
    },
  );

  beforeAll(async () => {
    const outside = await writeTone(join(scratch, 'outside.mp3'), { hz: 2000 });
    writeFileSync(join(folder, 'corrupt.mp3'), Buffer.alloc(50_000, 'not audio'));
    writeFileSync(join(folder, 'empty.flac'), '');
    writeFileSync(
      join(folder, 'hls.mp3'),
      `#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n${outside}\n#EXT-X-ENDLIST\n`,
    );
    symlinkSync(outside, join(folder, 'link.mp3'));
    writeFileSync(join(folder, 'concat.mp3'), 'ffconcat version 1.0\nfile link.mp3\n');
  });

  describe.concurrent('when the bot is', () => {
    it('moved, it plays on there, to those who are there', async () => {
      const { ann, bob, guild } = await playingServer();
      const other = guild.voiceChannel({ name: 'Kitchen' });
      const ear = bob.joinVoice(other);
      guild.moveBot(other);
      await ear.hears(LONG.Alpha);
      await cardOf(guild, /Now playing in #Kitchen/);
      expect(await textOf(ann.run('skip'))).toContain('The bot is in “Kitchen”');
      expect(await textOf(bob.run('skip'))).toContain('Skipped Alpha');
    });

    it('kicked, it stays out until it is asked again', async () => {
      const { ann, guild, channel, ear } = await playingServer();
      guild.kickBot();
      await cardOf(guild, /was disconnected/);
      await ear.silence(1500);
      expect([guild.botVoice, channel.voiceConnections]).toEqual([null, 1]);
      await ann.run('play', { what: 'Echo' });
      await ear.hears(LONG.Echo);
    });

    it("muted, it waits, which another's mute does not make it do", async () => {
      const { ann, guild, ear } = await playingServer();
      ann.setVoice({ mute: true });
      await ann.run('queue show');
      await hearsNext(ear, LONG.Alpha);
      guild.muteBot(true);
      await cardOf(guild, /a moderator has muted the bot/);
      guild.muteBot(false);
      await hearsNext(ear, LONG.Alpha);
    });

    it('left alone, it waits, leaves, and joins again for the next /play', async () => {
      const { ann, guild, channel } = await playingServer();
      guild.member({ bot: true }).joinVoice(channel);
      ann.leaveVoice();
      await cardOf(guild, /nobody was listening/);
      expect(guild.botVoice).toBeNull();
      const ear = ann.joinVoice(channel);
      await ann.run('play', { what: 'Echo' });
      await ear.hears(LONG.Echo);
    });

    it('idle, it leaves', async () => {
      const { ann, guild } = await listeningServer([rowFor('Short', 'short.flac')]);
      await ann.run('play', { what: 'Short' });
      await cardOf(guild, /nothing was playing/);
      expect(guild.botVoice).toBeNull();
    });

    it('asked into a full channel, it says so, unless it may move members', async () => {
      const { ann, channel, ear } = await listeningServer(LONG_ROWS, { userLimit: 1 });
      expect(await textOf(ann.run('play', { what: 'Alpha' }))).toContain('“Lounge” is full');
      channel.update({ botPermissions: ViewChannel | Connect | Speak | MoveMembers });
      await ann.run('play', { what: 'Alpha' });
      await ear.hears(LONG.Alpha);
      channel.update({ botPermissions: ViewChannel | Connect | Speak });
      expect(await textOf(ann.run('play', { what: 'Bravo' }))).toContain('Queued Bravo');
    });

    it('without a permission, it names that', async () => {
      const { ann, guild } = await listeningServer();
      for (const [options, reason] of [
        [{ botPermissions: ViewChannel | Speak }, 'lacks the Connect permission'],
        [{ botPermissions: ViewChannel | Connect }, 'lacks the Speak permission'],
        [{ botPermissions: ViewChannel | Connect, stage: true }, 'lacks the Request to Speak permission'],
      ]) {
        ann.joinVoice(guild.voiceChannel(options));
        expect(await textOf(ann.run('play', { what: 'Alpha' }))).toContain(reason);
      }
      expect([guild.botVoice, guild.channelMessages]).toEqual([null, []]);
    });

    it('on a stage, it raises its hand and waits', async () => {
      const { ann, guild, channel, ear } = await listeningServer([rowFor('Short', 'short.flac')], {
        stage: true,
        botPermissions: ViewChannel | Connect | RequestToSpeak,
      });
      expect(await textOf(ann.run('play', { what: 'Short' }))).toContain('waits for a moderator');
      await waitFor(() => expect(guild.botVoice.requestedToSpeak).toBe(true));
      await ear.silence(1200);
      channel.inviteBotToSpeak();
      await ear.hears(800, 0.9);
    });

    it('a moderator of the stage, it speaks at once', async () => {
      const { ann, ear } = await listeningServer(LONG_ROWS, {
        stage: true,
        botPermissions: ViewChannel | Connect | MuteMembers,
      });
      await ann.run('play', { what: 'Alpha' });
      await ear.hears(LONG.Alpha);
    });
  });

  describe.concurrent('in a race', () => {
    it('plays what is asked for while it leaves', async () => {
      const { ann, ear } = await playingServer();
      for (const [what, hz] of Object.entries(LONG).slice(1)) {
        const [, played] = await Promise.all([ann.run('stop'), ann.run('play', { what })]);
        expect(played.text).toMatch(new RegExp(`^Playing ${what}`));
        await ear.hears(hz);
      }
    });

    it('skips one track for several skips of it', async () => {
      const { ann, admin, guild } = await playingServer();
      const [{ customId }] = (await cardOf(guild, /Alpha/)).buttons.filter(({ label }) => label === 'Skip');
      const replies = await Promise.all([ann.press(customId), admin.press(customId), ann.press(customId)]);
      expect(replies.map(({ text }) => /already ended/.test(text)).sort()).toEqual([false, true, true]);
      expect(rowsOf(await ann.run('queue show'))).toEqual(['Charlie', 'Delta', 'Echo']);
    });
  });

  describe.concurrent('a track', () => {
    const albumOf = (files) =>
      files.map((file, at) => rowFor(`${file} ${at}`, file, { album: 'Odd', number: at + 1 }));

    it('that is damaged, or names other files, is reported and passed over', async () => {
      const { ann, ear, guild } = await listeningServer(
        albumOf(['link.mp3', 'corrupt.mp3', 'hls.mp3', 'concat.mp3', 'Alpha.flac']),
      );
      expect(await textOf(ann.run('play', { what: 'Odd' }))).toContain('1 track was passed over');
      await ear.hears(LONG.Alpha);
      expect(pitches(ear)).toEqual([LONG.Alpha]);
      await cardOf(guild, /Passed over corrupt.mp3 1 by Test. Its file is damaged.*hls.mp3.*concat.mp3/s);
    });

    it('that fails leaves a loop, and five in a row pause the queue', async () => {
      const { ann, ear, guild } = await listeningServer(
        albumOf(['Alpha.flac', ...Array(6).fill('empty.flac')]),
      );
      await ann.run('play', { what: 'Odd' });
      await ann.run('player loop', { mode: 'queue' });
      await ann.run('skip');
      await cardOf(guild, /5 tracks in a row could not be played/);
      await ann.run('resume');
      await hearsNext(ear, LONG.Alpha);
      expect(rowsOf(await ann.run('queue show'))).toEqual([]);
    });

    it('whose input stalls goes on, and one that never arrives is passed over', async () => {
      const { ann, ear, guild } = await listeningServer(albumOf(['stalls.flac', 'hangs.flac', 'Alpha.flac']));
      await ann.run('play', { what: 'Odd' });
      await ear.hears(900, 2.8);
      await cardOf(guild, /Passed over hangs.flac 1 by Test. Its audio stopped arriving/);
      await ear.hears(LONG.Alpha);
    });

    it('in Opus frames of 60 ms is sent in frames of 20', async () => {
      const { ann, ear } = await listeningServer(albumOf(['long-frames.opus']));
      await ann.run('play', { what: 'Odd' });
      await ear.hears(1000, 1.9);
      await ear.silence();
      expect(Math.abs(ear.frames.length - 100)).toBeLessThan(5);
    });
  });

  describe('no ffmpeg outlives', () => {
    async function playOwnCopy(name) {
      const path = join(folder, name);
      copyFileSync(join(folder, 'rising.flac'), path);
      const server = await listeningServer([rowFor('Own', name), ...LONG_ROWS]);
      const start = async () => {
        await server.ann.run('play', { what: 'Own', when: 'now' });
        await waitFor(() => expect(processesOn(path)).toHaveLength(1));
        return processesOn(path)[0];
      };
      const isGone = (pid) => waitFor(() => expect(() => process.kill(pid, 0)).toThrow('ESRCH'));
      return { ...server, start, isGone };
    }

    it('a skip, a seek, a stop, a kick or a shutdown', async () => {
      const { ann, guild, start, isGone } = await playOwnCopy('first.flac');
      for (const end of [
        () => ann.run('skip'),
        () => ann.run('player seek', { to: '5' }),
        () => ann.run('stop'),
        () => guild.kickBot(),
        () => app.restartBot(),
      ]) {
        const pid = await start();
        await end();
        await isGone(pid);
        await ann.run('stop');
      }
    });
  });

  it('plays on, and can be controlled, while Cassandra is away', async () => {
    const proxy = await behindProxy(app, 'Bot');
    const { ann, ear } = await playingServer();
    proxy.stall(() => true);
    expect(await textOf(ann.run('skip'))).toContain('Skipped Alpha');
    await hearsNext(ear, LONG.Bravo);
  });

  it('shows tracks and albums while the music folder does not answer, and /play says why it cannot', async () => {
    const { ann, ear } = await listeningServer();
    let mend;
    const mended = new Promise((resolve) => {
      mend = resolve;
    });
    onCall('realpath', folder, () => mended);
    const replies = [ann.run('tracks info', { track: 'Alpha' }), ann.run('tracks album', { album: 'Waves' })];
    for (const { text, buttons } of await Promise.all(replies)) {
      expect(text).toContain('Alpha');
      expect(buttons.map(({ label }) => label)).toContain('Play');
    }
    expect(await textOf(ann.run('play', { what: 'Alpha' }))).toContain('The music folder did not answer');
    mend();
    await ann.run('play', { what: 'Alpha' });
    await ear.hears(LONG.Alpha);
  });

  it('comes back after its audio process is killed, which commands do not notice', async () => {
    const server = await midTrack();
    const decoders = processesOn(join(folder, 'rising.flac'));
    await expectResumed(server, async () => {
      process.kill(app.bot.audio.pid, 'SIGKILL');
      expect(await textOf(server.ann.run('tracks info', { track: 'Alpha' }))).toContain('Waves');
    });
    expect(decoders).not.toEqual([]);
    expect(processesOn(join(folder, 'rising.flac')).filter((pid) => decoders.includes(pid))).toEqual([]);
    await server.ann.run('stop');
  });

  it('comes back after a restart and after kill -9, with its card, where someone still listens', async () => {
    const [server, deserted] = await Promise.all([midTrack(), playingServer()]);
    await Promise.all([cardOf(server.guild), cardOf(deserted.guild)]);
    let bot;
    await expectResumed(server, async () => {
      await without(app, 'Bot');
      expect(server.guild.botVoice).toBeNull();
      deserted.ann.leaveVoice();
      bot = await startRole(app, 'bot');
    });
    await cardOf(deserted.guild, /nobody was listening/);
    expect(deserted.guild.botVoice).toBeNull();

    await expectResumed(
      server,
      async () => {
        await bot.stop('SIGKILL');
        await waitFor(() => expect(processesOn(folder)).toEqual([]));
        await startRole(app, 'bot');
      },
      { within: 7 },
    );
    expect(await textOf(server.ann.run('skip'))).toContain('Skipped Rising');
    await cardOf(server.guild, /Alpha\nSine.*asked for by @Ann/s);
    expect(server.guild.channelMessages).toHaveLength(1);
  });
});
