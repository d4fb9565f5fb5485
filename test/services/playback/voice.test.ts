import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { CIPHERS } from '../../../src/playground/stand-in/voice/protocol.ts';
import {
  botLeaves,
  cardOf,
  expectResumed,
  hearsNext,
  LONG,
  longTones,
  risingTone,
  usePlayback,
} from '../../support/playback/playback.ts';
import { ffmpeg, lacks } from '../../support/programs.ts';
import { textOf } from '../../support/replies.ts';

describe.skipIf(lacks({ ffmpeg }, 'faults of the voice connection'))('the bot', () => {
  const { app, listeningServer, playingServer, midTrack } = usePlayback(
    { ...longTones, ...risingTone },
    () => ({ PLAYER_RETRY_SECONDS: '12' }),
  );

  describe.concurrent('keeps its place', () => {
    it.each([
      ['in a change of region', ({ channel }) => channel.changeRegion()],
      ['when the voice server crashes', ({ channel }) => channel.closeVoice(4015)],
      ['when its session is declared invalid', ({ channel }) => channel.closeVoice(4006)],
      ['when a handshake comes out of order', ({ channel }) => channel.breakHandshake()],
      ['when a message is no packet', ({ channel }) => channel.garbleVoice('null')],
      ['when a binary message is cut short', ({ channel }) => channel.garbleVoice(Buffer.of(1))],
      ['when a transition lacks its data', ({ channel }) => channel.garbleVoice('{"op":21}')],
      ...[1006, 4015, 4006].map((code) => [
        `when the voice server is away for 3 s, closing with ${code}`,
        async ({ channel, guild }) => {
          channel.refuseVoice(code);
          await Promise.all([sleep(3000), cardOf(guild, /voice server is out of reach/)]);
          channel.refuseVoice(null);
        },
      ]),
    ])('%s', async (_, fault) => {
      const { pid } = app.bot.audio;
      const server = await midTrack();
      await expectResumed(server, () => fault(server));
      expect(app.bot.audio.pid).toBe(pid);
    });
  });

  it.concurrent.each(CIPHERS)('plays on a voice server that offers only %s', async (cipher) => {
    const { ann, channel, ear } = await listeningServer();
    channel.offerCiphers([cipher]);
    await ann.run('play', { what: 'Alpha' });
    await ear.hears(LONG.Alpha, 0.5);
  });

  it.concurrent('leaves its connection alone when its server is unavailable, and then back', async () => {
    const { ann, guild, channel, ear } = await playingServer();
    const requests = vi.spyOn(app.discord.standIn.voice, 'request');
    guild.outage();
    await hearsNext(ear, LONG.Alpha);
    guild.addBot();
    await ear.hears(LONG.Alpha, 2);
    expect(requests.mock.calls.filter(([, { guild_id }]) => guild_id === guild.id)).toEqual([]);
    requests.mockRestore();
    expect(channel.voiceConnections).toBe(1);
    expect(await textOf(ann.run('skip'))).toContain('Skipped Alpha');
  });

  describe.concurrent('gives up', () => {
    it('on a voice server that refuses it, with the reason', async () => {
      const { ann, guild, channel } = await listeningServer();
      channel.refuseVoice(4017);
      expect(await textOf(ann.run('play', { what: 'Alpha' }))).toContain('closed with code 4017');
      await botLeaves(guild);
      expect(channel.voiceConnections).toBe(2);
    });

    it('after growing pauses, when that begins during a track, and keeps its place', async () => {
      const server = await midTrack();
      const { ann, guild, channel } = server;
      channel.refuseVoice(4017);
      await cardOf(guild, /lost its connection/);
      // The pauses are 0.5, 0.75, 1.1, 1.7, 2.5, 3.8 and 5.7 s.
      expect(channel.voiceConnections - 1).toBeOneOf([5, 6, 7]);
      channel.refuseVoice(null);
      await expectResumed(server, () => ann.run('resume'));
    });

    it.each([4014, 4021, 4022])('without reconnecting after the code %i, also on a retry', async (code) => {
      const [first, retrying] = await Promise.all([playingServer(), playingServer()]);
      first.channel.closeVoice(code);
      retrying.channel.closeVoice(4006);
      retrying.channel.refuseVoice(code);
      for (const { guild } of [first, retrying]) await cardOf(guild, /lost its connection.*is kept/s);
      expect([first, retrying].map(({ channel }) => channel.voiceConnections)).toEqual([1, 2]);
    });

    it('trying when a moderator disconnects it', async () => {
      const { guild, channel } = await playingServer();
      channel.refuseVoice(4006);
      await cardOf(guild, /voice server is out of reach/);
      guild.kickBot();
      await cardOf(guild, /was disconnected/);
      await sleep(2000);
      expect(guild.botVoice).toBeNull();
    });
  });
});
