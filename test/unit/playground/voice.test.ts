import { PermissionFlagsBits } from 'discord.js';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { startDiscord } from '../../support/discord-driver.ts';
import { startVoiceBot } from './voice-bot-process.ts';

const { ViewChannel, Connect, Speak } = PermissionFlagsBits;
const soon = (read) => expect.poll(read, { timeout: 10_000, interval: 10 });

let discord, bot, guild, channel, member, ear;
beforeAll(async () => {
  discord = await startDiscord();
  bot = await startVoiceBot(discord);
});
beforeEach(() => {
  guild = discord.guild();
  channel = guild.voiceChannel();
  member = guild.member();
  ear = member.joinVoice(channel);
});
afterEach(async () => {
  await bot.ask('leave', guild.id);
  await bot.ask('closeCodes');
  expect([await bot.ask('uncaught'), discord.violations.splice(0)]).toEqual([[], []]);
});
afterAll(async () => {
  await bot.kill();
  await discord.close();
});

async function play(tones = 440, where = channel) {
  await bot.join(where);
  await bot.until('isEncrypting', guild.id).toBe(true);
  await bot.ask('play', guild.id, tones);
}

async function hearsAgain(listener = ear) {
  listener.clear();
  await listener.hears(440);
}

test('a listener hears each tone, with its length and level, in order', async () => {
  await play([
    [440, 0.4, 0.5],
    [1000, 0.3, 0.1],
    [220, 0.3, 0.5],
  ]);
  await ear.hears(220);
  await ear.silence();
  const near = (value) => expect.closeTo(value, 0.9);
  expect(ear.frames).toHaveLength(50);
  expect(ear.tones()).toMatchObject([
    { hz: 440, seconds: near(0.4), level: expect.closeTo(0.354, 1.5) },
    { hz: 1000, seconds: near(0.3), level: expect.closeTo(0.071, 2) },
    { hz: 220, seconds: near(0.3) },
  ]);
  expect(guild.botVoice).toEqual({
    channelId: channel.id,
    mute: false,
    suppress: false,
    requestedToSpeak: false,
    selfDeaf: true,
  });
  await expect(ear.hears(880, 0.1, { timeout: 1 })).rejects.toThrow(/heard .* of 440 Hz, .* of 1000 Hz/);
});

test('the group follows listeners who come and go, down to none and back', async () => {
  await play();
  await ear.hears(440);
  const others = [guild.member(), guild.member({ bot: true })];
  const ears = others.map((other) => other.joinVoice(channel));
  await Promise.all(ears.map((each) => each.hears(440)));
  expect(ear.tones().map(({ hz }) => hz)).toEqual([440]);

  member.leaveVoice();
  ear.clear();
  await hearsAgain(ears[1]);
  expect(ear.frames).toEqual([]);

  for (const other of others) other.leaveVoice();
  await member.joinVoice(channel).hears(440);
  expect(channel.voiceConnections).toBe(1);
});

test('a bot that played alone is heard by the first to join', async () => {
  member.leaveVoice();
  await bot.join(channel);
  await bot.until('status', guild.id).toBe('ready');
  await bot.ask('play', guild.id, 440);
  await ear.silence(100);
  await member.joinVoice(channel).hears(440);
  expect(ear.tones()).toMatchObject([{ hz: 440 }]);
});

test('nobody hears a bot that is muted or may not speak, and a deafened member hears nothing', async () => {
  await play();
  const silencers = [
    (on) => guild.muteBot(on),
    (on) => member.setVoice({ selfDeaf: on }),
    (on) => channel.update({ botPermissions: ViewChannel | Connect | (on ? 0n : Speak) }),
  ];
  for (const silence of silencers) {
    silence(true);
    ear.clear();
    await ear.silence(100);
    expect(ear.frames).toEqual([]);
    silence(false);
    await ear.hears(440);
  }
});

test('on a stage, the bot is heard once it is a speaker', async () => {
  const stage = guild.voiceChannel({ stage: true });
  member.joinVoice(stage);
  await play(440, stage);
  await ear.silence(150);
  expect([ear.frames, guild.botVoice.suppress]).toEqual([[], true]);
  stage.inviteBotToSpeak();
  await ear.hears(440);
});

test('the bot resumes after 4015, and learns who joined meanwhile', async () => {
  await play();
  await ear.hears(440);
  channel.closeVoice(4015);
  await guild.member().joinVoice(channel).hears(440);
  expect(channel.voiceConnections).toBe(1);
});

test('the sound follows a change of region, and a move', async () => {
  await play();
  await ear.hears(440);
  await channel.changeRegion();
  await hearsAgain();
  expect(channel.voiceConnections).toBe(2);

  const other = guild.voiceChannel();
  const there = guild.member().joinVoice(other);
  guild.moveBot(other);
  ear.clear();
  await there.hears(440);
  expect([ear.frames, guild.botVoice.channelId]).toEqual([[], other.id]);
});

test.each([
  ['a kick', () => guild.kickBot(), 4014],
  ['deleting the channel', () => channel.delete(), 4022],
])('%s ends the call', async (_, end, code) => {
  await play();
  await ear.hears(440);
  end();
  await bot.until('closeCodes').toEqual([code]);
  expect(guild.botVoice).toBeNull();
});

test('a refused bot tries again and again, until it is let in', async () => {
  channel.refuseVoice(4017);
  await bot.join(channel);
  await soon(() => channel.voiceConnections).toBeGreaterThan(2);
  channel.refuseVoice(null);
  await bot.until('isEncrypting', guild.id).toBe(true);
});

test('a bot without DAVE is closed with 4017', async () => {
  await bot.join(channel, { daveEncryption: false });
  await bot.until('closeCodes').toContain(4017);
  await bot.ask('leave', guild.id);
  await soon(() => guild.botVoice).toBeNull();
  expect(discord.violations.splice(0)).toContain('voice: end-to-end encryption (DAVE) is required');
});

test('a broken handshake throws in the bot, before a group stands and after', async () => {
  channel.breakHandshake();
  await bot.join(channel);
  await bot.until('uncaught').toEqual([expect.stringContaining('NoGroup')]);
  // The error has left the bot's socket unable to read.
  await bot.ask('leave', guild.id);
  await soon(() => guild.botVoice).toBeNull();
  await play();
  await ear.hears(440);
  channel.breakHandshake();
  await bot.until('uncaught').toEqual([expect.stringContaining('UnexpectedUser')]);
});

test('audio before Speaking is a violation', async () => {
  await bot.join(channel);
  await bot.until('isEncrypting', guild.id).toBe(true);
  await bot.ask('misbehave', guild.id, 'unannounced');
  await bot.ask('play', guild.id, 440);
  await soon(() => discord.violations.splice(0)).toEqual(['voice: audio was sent before Speaking']);
});

test('audio without end-to-end encryption is a violation, and is not heard', async () => {
  await play();
  await ear.hears(440);
  await bot.ask('misbehave', guild.id, 'unencrypted');
  await soon(() => discord.violations.splice(0)).toEqual([
    'voice: audio was sent without end-to-end encryption',
  ]);
  await ear.silence(100);
});

test('a killed bot stays as a ghost, whose place a new session takes even in a full channel', async () => {
  const abandoned = discord.guild();
  await bot.join(abandoned.voiceChannel());
  channel.update({ userLimit: 2 });
  await play();
  await bot.kill();
  await discord.botOffline();
  bot = await startVoiceBot(discord);
  expect([guild.botVoice, abandoned.botVoice]).not.toContain(null);
  ear.clear();
  await play(660);
  await ear.hears(660);
});
