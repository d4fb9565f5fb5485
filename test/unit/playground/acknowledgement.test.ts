import { setTimeout as sleep } from 'node:timers/promises';
import { Routes } from 'discord.js';
import { afterEach, expect, test, vi } from 'vitest';
import { callback, field, input, useSmallBot } from './small-bot.ts';

const bot = useSmallBot();
afterEach(() => vi.restoreAllMocks());

const errors = () => expect.poll(() => bot.errors, { interval: 5 });

/** Runs a command, and resolves once the bot has seen its reply go through. */
async function replied() {
  const seen = [];
  bot.answer((i) => i.reply('ok').then(() => seen.push(i)));
  const reply = await bot.member.run('ping');
  await expect.poll(() => seen, { interval: 5 }).toHaveLength(1);
  return { reply, interaction: seen[0] };
}

test('an acknowledgement after 3 s is too late', async () => {
  bot.answer((i) => sleep(3100).then(() => i.reply('late')));
  await expect(bot.member.run('ping')).rejects.toThrow('no acknowledgement in 3 s');
  await errors().toEqual([10062]);
  expect(bot.discord.violations).toEqual([expect.stringContaining('Unknown interaction')]);
});

test('of two racing acknowledgements, one is refused', async () => {
  bot.answer((i) => Promise.all([i.reply('one'), i.reply('two')]));
  expect((await bot.member.run('ping')).history).toHaveLength(1);
  await errors().toEqual([40060]);
  expect(bot.discord.violations).toHaveLength(1);
});

test('acknowledging a repeated event is refused too, but breaks no rule', async () => {
  const { reply } = await replied();
  expect(await reply.repeat()).toBe(true);
  await errors().toEqual([40060]);
  expect(bot.discord.violations).toEqual([]);
});

test('autocomplete cannot be deferred, and a form cannot open another', async () => {
  bot.answer((i) => callback(i, 5));
  await expect(bot.member.suggest('list add', 'track')).rejects.toThrow('takes callback 8, not 5');
  bot.answer((i) => callback(i, 9, { custom_id: 'form', title: 'x', components: [field('x', input('id'))] }));
  await expect((await bot.member.run('ping')).submit({ id: 'x' })).rejects.toThrow(
    'takes callback 4, 5, not 9',
  );
});

test('nothing can follow up before the acknowledgement', async () => {
  bot.answer((i) => i.client.rest.post(Routes.webhook(i.applicationId, i.token), { body: { content: 'x' } }));
  await expect(bot.member.run('ping')).rejects.toThrow('10015');
});

test('a follow-up straight after a deferral is the reply', async () => {
  bot.answer((i) => i.deferReply().then(() => i.followUp('first')));
  const reply = await bot.member.run('ping');
  expect([reply.text, reply.followUps]).toEqual(['first', []]);
});

test('a token lasts 15 minutes', async () => {
  const { interaction } = await replied();
  const now = performance.now();
  const clock = vi.spyOn(performance, 'now').mockReturnValue(now + 14 * 60_000);
  await interaction.editReply('in time');
  clock.mockReturnValue(now + 15 * 60_000);
  await expect(interaction.editReply('late')).rejects.toMatchObject({ code: 50027, status: 401 });
  expect(bot.discord.violations).toHaveLength(1);
});

test('a token that a test expires is refused without blame', async () => {
  const { reply, interaction } = await replied();
  reply.expireToken();
  await expect(interaction.followUp('late')).rejects.toMatchObject({ code: 50027 });
  expect(bot.discord.violations).toEqual([]);
});

test('a deleted reply cannot be edited', async () => {
  const { reply, interaction } = await replied();
  await interaction.deleteReply();
  expect(reply.deleted).toBe(true);
  await expect(interaction.editReply('x')).rejects.toMatchObject({ code: 10008 });
});

test.each([429, 502])('the client gets past a planned %i', async (status) => {
  const fault = bot.discord.fail({ route: /callback/, status, times: 2, retryAfter: 0.01 });
  expect((await replied()).reply.text).toBe('ok');
  expect([fault.hits, bot.discord.violations]).toEqual([2, []]);
});

test('a planned 10062 reaches the bot', async () => {
  bot.discord.fail({ route: '/callback', status: 404, code: 10062 });
  bot.answer((i) => i.respond([]));
  await expect(bot.member.suggest('list add', 'track')).rejects.toThrow('planned fault');
  await errors().toEqual([10062]);
  expect(await bot.member.suggest('list add', 'track')).toEqual([]);
});

test('an attachment can expire, stall, redirect, or be larger than declared', async () => {
  bot.answer((i) => i.reply(i.options.getAttachment('file').url));
  async function download(fault, init) {
    const { raw } = await bot.member.run('list add', {
      track: 'x',
      file: { name: 'a.csv', data: 'abcd', fault },
    });
    return fetch(raw, init);
  }
  expect((await download('expired')).status).toBe(404);
  expect((await (await download('oversize')).text()).length).toBeGreaterThan(4);
  const redirect = `${bot.discord.url}/elsewhere`;
  expect((await download({ redirect }, { redirect: 'manual' })).headers.get('location')).toBe(redirect);
  const stop = new AbortController();
  const stalled = (await download('stall', { signal: stop.signal })).text();
  expect(await Promise.race([stalled, sleep(100, 'still waiting')])).toBe('still waiting');
  stop.abort();
});
