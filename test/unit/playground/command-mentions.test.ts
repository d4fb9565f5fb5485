import { expect, test } from 'vitest';
import { card, text, useSmallBot } from './small-bot.ts';

const bot = useSmallBot();

/** `LIST` and `PING` stand for those commands' ids. */
async function violationsOf(source) {
  const commands = await bot.client.application.commands.fetch();
  const idOf = (word) => commands.find(({ name }) => name === word.toLowerCase()).id;
  bot.answer((i) => i.reply(card(text(source.replace(/LIST|PING/g, idOf)))));
  await bot.member.run('ping');
  return bot.discord.violations;
}

test.each(['</ping:PING> </list add:LIST>', '\\</gone:PING>', '`</gone:PING>`', '```\n</gone:PING>\n```'])(
  '%j breaks no rule',
  async (source) => expect(await violationsOf(source)).toEqual([]),
);

test.each([
  ['</list add:PING>', 'lacks the id of /list'],
  ['</ping:undefined>', 'lacks the id of /ping'],
  ['</list drop:LIST>', 'mentions no command'],
  ['</list:LIST>', 'mentions no command'],
  ['`code` </gone:PING> `code`', 'mentions no command'],
])('%j is a violation', async (source, reason) => {
  expect(await violationsOf(source)).toEqual([expect.stringContaining(reason)]);
});
