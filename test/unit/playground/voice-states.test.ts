import { once } from 'node:events';
import { Events, GatewayIntentBits, GatewayOpcodes, PermissionFlagsBits } from 'discord.js';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { startDiscord } from '../../support/discord-driver.ts';
import { COMMANDS, connect } from './small-bot.ts';

const { ViewChannel, Connect, Speak, RequestToSpeak, MoveMembers, MuteMembers } = PermissionFlagsBits;
const { Guilds, GuildVoiceStates } = GatewayIntentBits;

let discord, guild, client;
beforeEach(async () => {
  discord = await startDiscord();
  guild = discord.guild();
});
afterEach(async () => {
  await client?.destroy();
  await discord.close();
});

/** Resolves to the server as discord.js has it. */
async function startBot(intents = [Guilds, GuildVoiceStates]) {
  client = await connect(discord, COMMANDS, { intents });
  return client.guilds.cache.get(guild.id);
}

const joining = ({ id }) => ({
  op: GatewayOpcodes.VoiceStateUpdate,
  d: { guild_id: guild.id, channel_id: id, self_mute: false, self_deaf: true },
});

/** Asks for each channel in turn, and resolves to the first that the bot is let into. */
async function join(cached, ...channels) {
  for (const channel of channels) cached.shard.send(joining(channel));
  return (await once(client, Events.VoiceStateUpdate))[1].channelId;
}

test("discord.js computes the bot's permissions in a channel, and follows changes", async () => {
  const [usual, odd] = [
    guild.voiceChannel(),
    guild.voiceChannel({ botPermissions: ViewChannel | MoveMembers }),
  ];
  const cached = await startBot();
  const held = ({ id }) =>
    cached.members.me.permissionsIn(id).bitfield &
    (ViewChannel | Connect | Speak | RequestToSpeak | MoveMembers | MuteMembers);
  expect([held(usual), held(odd)]).toEqual([
    ViewChannel | Connect | Speak | RequestToSpeak,
    ViewChannel | MoveMembers,
  ]);
  odd.update({ userLimit: 3, botPermissions: MuteMembers });
  expect([(await once(client, Events.ChannelUpdate))[1].userLimit, held(odd)]).toEqual([3, MuteMembers]);
  odd.delete();
  expect((await once(client, Events.ChannelDelete))[0].id).toBe(odd.id);
});

test('the bot learns who is in a channel, before it starts and after', async () => {
  const channel = guild.voiceChannel();
  const [early, late] = [guild.member(), guild.member({ bot: true })];
  early.joinVoice(channel);
  early.setVoice({ selfDeaf: true });
  const cached = await startBot();
  const present = () =>
    cached.channels.cache.get(channel.id).members.map(({ id, user, voice }) => [id, user.bot, voice.deaf]);
  late.joinVoice(channel);
  await expect.poll(present).toEqual([
    [early.id, false, true],
    [late.id, true, false],
  ]);
  early.leaveVoice();
  await expect.poll(present).toEqual([[late.id, true, false]]);
});

test('voice states need their intent', async () => {
  const channel = guild.voiceChannel();
  guild.member().joinVoice(channel);
  const cached = await startBot([Guilds]);
  guild.member().joinVoice(channel);
  guild.voiceChannel();
  await once(client, Events.ChannelCreate);
  expect(cached.voiceStates.cache.size).toBe(0);
});

test('a full or forbidden channel gives no event, and Move Members passes the limit', async () => {
  const full = guild.voiceChannel({ userLimit: 1 });
  const forbidden = [ViewChannel | Speak, Connect].map((botPermissions) =>
    guild.voiceChannel({ botPermissions }),
  );
  const passable = guild.voiceChannel({ userLimit: 1, botPermissions: ViewChannel | Connect | MoveMembers });
  for (const channel of [full, passable]) guild.member().joinVoice(channel);
  expect(await join(await startBot(), full, ...forbidden, passable)).toBe(passable.id);
});

test('on a stage, asking to speak and speaking each need their permission', async () => {
  const stage = guild.voiceChannel({ stage: true });
  const cached = await startBot();
  await join(cached, stage);
  const { voice } = cached.members.me;
  await expect(voice.setSuppressed(false)).rejects.toMatchObject({ code: 50013 });
  await voice.setRequestToSpeak(true);
  expect(guild.botVoice).toMatchObject({ suppress: true, requestedToSpeak: true });

  stage.update({ botPermissions: ViewChannel | Connect | MuteMembers });
  await expect(voice.setRequestToSpeak(true)).rejects.toMatchObject({ code: 50013 });
  await voice.setSuppressed(false);
  expect(guild.botVoice).toMatchObject({ suppress: false, requestedToSpeak: false });
});

test.each([
  ['logs out leaves its channel at once', 60_000, (socket) => socket.close(1000)],
  ['vanishes leaves its channel in the end', 50, (socket) => socket.terminate()],
])('a bot that %s', async (_, ghostMs, end) => {
  discord.keepGhosts(ghostMs);
  const socket = new WebSocket(discord.standIn.gateway.url);
  await once(socket, 'open');
  socket.send(JSON.stringify({ op: GatewayOpcodes.Identify, d: { token: discord.token, intents: 0 } }));
  socket.send(JSON.stringify(joining(guild.voiceChannel())));
  await expect.poll(() => guild.botVoice).not.toBeNull();
  end(socket);
  await expect.poll(() => guild.botVoice).toBeNull();
});
