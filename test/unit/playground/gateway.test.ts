import { once } from 'node:events';
import { Events, GatewayIntentBits } from 'discord.js';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { startDiscord } from '../../support/discord-driver.ts';
import { COMMANDS, connect } from './small-bot.ts';

let discord = null;
let client = null;
beforeEach(async () => {
  discord = await startDiscord();
});
afterEach(async () => {
  await client?.destroy();
  await discord.close();
});

async function startBot(options) {
  client = await connect(discord, COMMANDS, options);
  client.on(Events.InteractionCreate, (i) => i.reply(`shard ${i.guild.shardId}`));
}

test('an event missed during a drop is replayed on resuming', async () => {
  const guild = discord.guild();
  await startBot();
  const resumed = discord.dropGateway();
  expect((await guild.member().run('ping')).text).toBe('shard 0');
  await resumed;
  expect(discord.standIn.gateway).toMatchObject({ identifies: 1, resumes: 1 });
});

test("each server's events go to its own shard", async () => {
  discord.announceShards(2);
  const guilds = [0n, 1n].map((shard) => discord.guild({ id: `${(100_000_000_000n + shard) << 22n}` }));
  await startBot({ shards: 'auto' });
  const replies = await Promise.all(guilds.map((guild) => guild.member().run('ping')));
  expect(replies.map(({ text }) => text)).toEqual(['shard 0', 'shard 1']);
});

test('the client tells an outage from a removal', async () => {
  const guild = discord.guild();
  await startBot();
  const steps = [
    [() => guild.outage(), Events.GuildUnavailable],
    [() => guild.addBot(), Events.GuildAvailable],
    [() => guild.removeBot(), Events.GuildDelete],
    [() => guild.addBot(), Events.GuildCreate],
  ];
  for (const [step, event] of steps) {
    step();
    expect((await once(client, event))[0].id).toBe(guild.id);
  }
});

test("a restarted bot is served, and sees a server's outage", async () => {
  const [member, down] = [discord.guild().member(), discord.guild()];
  await startBot();
  await client.destroy();
  await discord.botOffline();
  down.outage();
  await startBot();
  await discord.botOnline();
  expect((await member.run('ping')).text).toBe('shard 0');
  expect([client.guilds.cache.get(down.id).available, discord.violations]).toEqual([false, []]);
});

test('a privileged intent is refused', async () => {
  await expect(startBot({ intents: [GatewayIntentBits.MessageContent] })).rejects.toThrow(
    /disallowed intents/i,
  );
});
