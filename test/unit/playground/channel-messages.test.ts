import { PermissionFlagsBits, Routes } from 'discord.js';
import { expect, test } from 'vitest';
import { memberMessage } from '../../../src/playground/stand-in/message.ts';
import { button, row, text, useSmallBot, V2 } from './small-bot.ts';

const bot = useSmallBot();

const cover = (data) => [{ name: 'cover.jpg', data: Buffer.from(data) }];
const nowPlaying = (title, more = {}) => ({
  flags: V2,
  components: [
    { type: 9, components: [text(title)], accessory: { type: 11, media: { url: 'attachment://cover.jpg' } } },
    row(button('Skip')),
  ],
  ...more,
});
const post = (channelId = bot.guild.channelId) =>
  bot.client.rest.post(Routes.channelMessages(channelId), { body: nowPlaying('One'), files: cover('first') });
const routeOf = ({ channel_id, id }) => Routes.channelMessage(channel_id, id);

test('an edit keeps the files that it does not mention, and drops those that it leaves off its list', async () => {
  const route = routeOf(await post());
  const [card] = bot.guild.channelMessages;
  const shown = () => [card.text, ...card.files.map(({ data }) => `${data}`)];
  await bot.client.rest.patch(route, { body: nowPlaying('Two') });
  expect(shown()).toEqual(['Two', 'first']);
  await bot.client.rest.patch(route, {
    body: nowPlaying('Three', { attachments: [{ id: 0 }] }),
    files: cover('second'),
  });
  expect(shown()).toEqual(['Three', 'second']);
  await expect(
    bot.client.rest.patch(route, { body: nowPlaying('Four', { attachments: [] }) }),
  ).rejects.toThrow('attachment://cover.jpg is not among the attachments');
});

test('a deleted message is unknown, whoever deleted it', async () => {
  const routes = [routeOf(await post()), routeOf(await post())];
  await bot.client.rest.delete(routes[0]);
  bot.guild.deleteMessage(bot.guild.channelMessages[0]);
  for (const route of routes) {
    await expect(bot.client.rest.patch(route, { body: {} })).rejects.toMatchObject({ code: 10008 });
    await expect(bot.client.rest.delete(route)).rejects.toMatchObject({ code: 10008 });
  }
  expect([bot.guild.channelMessages, bot.discord.violations]).toEqual([[], []]);
});

test("a member's message is not the bot's to edit or delete", async () => {
  const message = memberMessage(bot.member.sender, 'Hello');
  bot.discord.standIn.emit('message', message);
  const route = Routes.channelMessage(message.channelId, message.id);
  await expect(bot.client.rest.patch(route, { body: { content: 'Bye' } })).rejects.toMatchObject({
    code: 50005,
  });
  await expect(bot.client.rest.delete(route)).rejects.toMatchObject({ code: 50013 });
  expect(bot.guild.channelMessages).toEqual([]);
});

test("a button works on a message in a voice channel's chat", async () => {
  const channel = bot.guild.voiceChannel();
  await post(channel.id);
  bot.answer((i) => i.update(nowPlaying(`Skipped in <#${i.channelId}>`)));
  const [card] = bot.guild.channelMessages;
  await card.click('Skip', { as: bot.member });
  expect(card.text).toBe('Skipped in #Lounge');
});

test('an upload needs Attach Files', async () => {
  bot.guild.allowBot(PermissionFlagsBits.ViewChannel | PermissionFlagsBits.SendMessages);
  await expect(post()).rejects.toMatchObject({ code: 50013 });
});
