import { Routes } from 'discord.js';
import { beforeEach, expect, test } from 'vitest';
import { messageCommandDefinition } from '../../../src/discord/interactions/definitions.ts';
import { Router } from '../../../src/discord/interactions/router.ts';
import { card } from '../../../src/discord/replies/message.ts';
import { Refusal } from '../../../src/support/errors.ts';
import { useSmallBot } from '../playground/small-bot.ts';

const bot = useSmallBot();
const quote = {
  name: 'Quote this',
  worksInDms: false,
  async run({ content, embeds }, { caller }) {
    if (!content) throw new Refusal('That message has no text.');
    return card('plain', `${caller.name} quotes ${content} and ${embeds.map(({ title }) => title)}`);
  },
};

beforeEach(async () => {
  const body = [quote, { ...quote, name: 'Retired' }].map(messageCommandDefinition);
  await bot.client.rest.put(Routes.applicationCommands(bot.client.application.id), { body });
  const router = new Router({
    commands: [],
    messageCommands: [quote],
    components: [],
    commandsPerMinute: 0,
    contextFor: (caller) => ({ caller }),
    afterCommand: async () => {},
    observe() {},
    log: console,
  });
  bot.answer((interaction) => router.receive(interaction, false));
});

test("a command from a message's Apps menu gets that message's text and embeds", async () => {
  const ann = bot.guild.member({ name: 'Ann' });
  const reply = await ann.runOnMessage('Quote this', { content: 'hello', embeds: [{ title: 'Waterloo' }] });
  expect(reply.text).toBe('Ann quotes hello and Waterloo');
  expect(bot.discord.violations).toEqual([]);
});

test('its refusal is shown', async () => {
  expect((await bot.member.runOnMessage('Quote this', {})).text).toContain('That message has no text.');
});

test('one that the bot no longer has is answered as out of date', async () => {
  expect((await bot.member.runOnMessage('Retired', { content: 'hello' })).text).toContain('out of date');
});
