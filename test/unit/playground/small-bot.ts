import { once } from 'node:events';
import { Client, Events, GatewayIntentBits, Routes } from 'discord.js';
import { afterAll, beforeAll, beforeEach } from 'vitest';
import { startDiscord } from '../../support/discord-driver.ts';

export const V2 = 32768;
export const EPHEMERAL = 64;

export const text = (content) => ({ type: 10, content });
export const button = (label, custom_id = label, more = {}) => ({
  type: 2,
  style: 2,
  label,
  custom_id,
  ...more,
});
export const row = (...components) => ({ type: 1, components });
export const select = (custom_id, labels, more = {}) => ({
  type: 3,
  custom_id,
  options: labels.map((label) => ({ label, value: label.toLowerCase() })),
  ...more,
});
export const field = (label, component) => ({ type: 18, label, component });
export const input = (custom_id, more = {}) => ({ type: 4, style: 1, custom_id, ...more });
export const card = (...components) => ({ flags: V2 | EPHEMERAL, components: [{ type: 17, components }] });
export const option = (name, type, more = {}) => ({ name, description: `The ${name}`, type, ...more });
export const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

export const COMMANDS = [
  { name: 'ping', description: 'Answers', contexts: [0] },
  {
    name: 'list',
    description: 'Lists',
    options: [
      option('add', 1, {
        options: [
          option('track', 3, { required: true, autocomplete: true, max_length: 100 }),
          option('count', 4, { min_value: 1 }),
          option('loud', 5),
          option('member', 6),
          option('role', 8),
          option('file', 11),
        ],
      }),
    ],
  },
];

/** An unmodified discord.js client, logged in to a stand-in. */
export async function connect({ apiUrl, token }, commands, options = {}) {
  const client = new Client({ intents: [GatewayIntentBits.Guilds], rest: { api: apiUrl }, ...options });
  await Promise.all([once(client, Events.ClientReady), client.login(token)]);
  await client.rest.put(Routes.applicationCommands(client.application.id), { body: commands });
  return client;
}

/** A stand-in and a bot for a file's tests. `answer` sets what the bot does, and `errors` holds what that threw. */
export function useSmallBot() {
  const bot = { handler: undefined, errors: [], answer: (handler) => Object.assign(bot, { handler }) };
  beforeAll(async () => {
    bot.discord = await startDiscord();
    bot.client = await connect(bot.discord, COMMANDS);
    bot.client.on(Events.InteractionCreate, async (interaction) => {
      const { errors } = bot;
      try {
        await bot.handler(interaction);
      } catch (error) {
        errors.push(error.code ?? error);
      }
    });
  });
  beforeEach(() => {
    bot.errors = [];
    bot.discord.violations.length = 0;
    bot.guild = bot.discord.guild();
    bot.member = bot.guild.member();
  });
  afterAll(async () => {
    await bot.client.destroy();
    await bot.discord.close();
  });
  return bot;
}

/** Sends a callback past discord.js's own checks. */
export const callback = (interaction, type, data, files) =>
  interaction.client.rest.post(Routes.interactionCallback(interaction.id, interaction.token), {
    body: { type, data },
    files,
    auth: false,
  });
