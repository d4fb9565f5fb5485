import { PermissionFlagsBits, Routes, SnowflakeUtil } from 'discord.js';
import { expect, test } from 'vitest';
import { button, card, EPHEMERAL, field, input, row, select, text, useSmallBot } from './small-bot.ts';

const bot = useSmallBot();

test('a command carries its options, its member and an id that holds the time', async () => {
  const role = bot.guild.role('Curators');
  const admin = bot.guild.member({ admin: true, roles: [role] });
  const seen = [];
  bot.answer((interaction) => seen.push(interaction) && interaction.reply('ok'));
  const file = { name: 'a b.csv', data: 'x,y' };
  await admin.run('list add', { track: 'x', count: 2, loud: false, member: bot.member, role, file });
  await bot.member.run('ping');

  const [first, second] = seen;
  const { options } = first;
  expect([options.getSubcommand(), options.getInteger('count'), options.getBoolean('loud')]).toEqual([
    'add',
    2,
    false,
  ]);
  expect([options.getMember('member').id, options.getRole('role').name]).toEqual([bot.member.id, 'Curators']);
  expect(await (await fetch(options.getAttachment('file').url)).text()).toBe('x,y');
  expect(first.member.roles.cache.has(role.id)).toBe(true);
  expect(seen.map((each) => each.memberPermissions.has(PermissionFlagsBits.ManageGuild))).toEqual([
    true,
    false,
  ]);
  expect(BigInt(second.id)).toBeGreaterThan(BigInt(first.id));
  expect(SnowflakeUtil.timestampFrom(first.id)).toBeCloseTo(Date.now(), -5);
});

test('a direct message has a user and no server', async () => {
  bot.answer((i) => i.reply(`${i.guildId} ${i.context} ${i.user.id}`));
  const dm = bot.member.inDm();
  expect((await dm.run('list add', { track: 'x' })).text).toBe(`null 1 ${bot.member.id}`);
  await expect(dm.run('ping')).rejects.toThrow('does not work in a direct message');
});

test("what Discord's app would not send is sent only on request", async () => {
  bot.answer((i) => i.reply('got it'));
  await expect(bot.member.run('list')).rejects.toThrow('not registered');
  await expect(bot.member.run('list add')).rejects.toThrow('Fill in track');
  await expect(bot.member.run('list add', { track: 'x'.repeat(101) })).rejects.toThrow('at most 100');
  await expect(bot.member.run('list add', { track: 'x', count: 0 })).rejects.toThrow('at least 1');
  expect((await bot.member.run('list add', {}, { unchecked: true })).text).toBe('got it');
});

test('autocomplete gets the text typed and the other options', async () => {
  bot.answer((i) =>
    i.respond([{ name: `${i.options.getFocused()} ${i.options.getInteger('count')}`, value: 'v' }]),
  );
  expect(await bot.member.suggest('list add', 'track', 'ab', { count: 3 })).toEqual([
    { name: 'ab 3', value: 'v' },
  ]);
});

test('text reads as a member sees it', async () => {
  const source = `## Title\n**a\\_b** [Listen](https://example.com/a) \\[x](y) <@${bot.member.id}> 🎵\n-# small`;
  bot.answer((i) => i.reply(card(text(source), text('`code`'))));
  const reply = await bot.member.run('ping');
  expect(reply.text).toBe('Title\na_b Listen [x](y) @Member 🎵\nsmall\ncode');
  expect(reply.links).toEqual(['https://example.com/a']);
  expect(reply.ephemeral).toBe(true);
});

test('a deferred reply follows its edits, files and follow-ups', async () => {
  const files = [{ name: 'out.csv', attachment: Buffer.from('a,b') }];
  bot.answer(async (i) => {
    await i.deferReply({ flags: EPHEMERAL });
    await i.editReply(card(text('Working')));
    await i.followUp({ embeds: [{ title: 'Aside' }] });
    await i.editReply({ ...card(text('Done'), { type: 13, file: { url: 'attachment://out.csv' } }), files });
  });
  const reply = await (await bot.member.run('ping')).until(/Done/);
  expect(reply.deferred).toBe(true);
  expect(reply.history).toEqual(['Working', 'Done']);
  expect(reply.files).toEqual([{ name: 'out.csv', data: Buffer.from('a,b') }]);
  expect(reply.followUps.map((each) => [each.text, each.ephemeral])).toEqual([['Aside', false]]);
  await expect(reply.until(/Never/, { timeout: 20 })).rejects.toThrow('Done');
  expect(bot.discord.violations).toEqual([]);
});

test('buttons, selects and forms lead on from a message', async () => {
  const controls = [row(button('Edit'), button('Later')), row(select('pick', ['One', 'Two']))];
  const form = [
    field('Name', input('name', { value: 'Old' })),
    field('Size', select('size', ['Small', 'Big'])),
  ];
  bot.answer(async (i) => {
    if (i.isChatInputCommand()) return i.reply(card(text('Start'), ...controls));
    if (i.isStringSelectMenu()) return i.update(card(text(`Picked ${i.values}`), ...controls));
    if (i.isModalSubmit()) {
      return i.update(
        card(text(`${i.fields.getTextInputValue('name')} ${i.fields.getStringSelectValues('size')}`)),
      );
    }
    if (i.customId === 'Edit') return i.showModal({ custom_id: 'form', title: 'Edit', components: form });
    await i.deferUpdate();
    return i.followUp(card(text(`Pressed ${i.customId}`)));
  });
  const reply = await bot.member.run('ping');
  expect((await reply.select('Two')).text).toBe('Picked two');
  expect((await reply.click('Later')).text).toBe('Pressed Later');
  expect((await bot.member.press('made-up')).text).toBe('Pressed made-up');
  const opened = await reply.click('Edit');
  await expect(opened.submit()).rejects.toThrow('Fill in Size');
  await opened.submit({ size: 'Big' });
  expect(reply.history).toEqual(['Start', 'Picked two', 'Old big']);
});

test('pings follow allowed_mentions, whose default returns with an edit', async () => {
  const role = bot.guild.role('Fans');
  const content = `<@${bot.member.id}> <@&${role.id}> @everyone`;
  bot.answer((i) =>
    i.isButton() ? i.update(content) : i.reply({ content, allowedMentions: { parse: [] } }),
  );
  const reply = await bot.member.run('ping');
  expect(reply.pinged).toEqual([]);
  await bot.member.press('again', { on: reply });
  expect(reply.pinged).toEqual([bot.member.id]);
  await bot.client.rest.post(Routes.channelMessages(bot.guild.channelId), { body: { content } });
  expect(bot.guild.channelMessages[0].pinged).toEqual([bot.member.id, role.id, '@everyone']);
});

test('a bot that may not post is told so, and refused', async () => {
  bot.guild.allowBot(0n);
  bot.answer((i) => i.reply(`${i.appPermissions.has(PermissionFlagsBits.SendMessages)}`));
  expect((await bot.member.run('ping')).text).toBe('false');
  const posting = bot.client.rest.post(Routes.channelMessages(bot.guild.channelId), {
    body: { content: 'x' },
  });
  await expect(posting).rejects.toMatchObject({ code: 50013 });
  expect([bot.guild.channelMessages, bot.discord.violations]).toEqual([[], []]);
});

test("a heading loses its last #, a shortcode becomes an emoji, and a stranger's mention stays raw", async () => {
  const stranger = bot.guild.member({ name: 'Ann' });
  const source = `### In C#\n:heart: \\:heart: :nothing: <@${stranger.id}>`;
  bot.answer((i) => i.reply({ ...card(text(source)), allowedMentions: { parse: [] } }));
  expect((await bot.member.run('ping')).text).toBe(`In C\n❤️ :heart: :nothing: <@${stranger.id}>`);
  expect((await bot.member.run('list add', { track: 'x', member: stranger })).text).toContain('@Ann');
});

test.each([
  ['a b.csv', 'a_b.csv', null],
  ['Été Vol. 2.csv', 'Ete_Vol._2.csv', 'Été Vol. 2'],
  ['Мой плейлист.csv', 'unknown.csv', 'Мой плейлист'],
])('the file %s arrives as %s, with the title %s', async (name, ...expected) => {
  bot.answer((i) => {
    const file = i.options.getAttachment('file');
    return i.reply(JSON.stringify([file.name, file.title]));
  });
  expect(JSON.parse((await bot.member.run('list add', { track: 'x', file: { name } })).raw)).toEqual(
    expected,
  );
});

test('a form shows the values first seen for its id', async () => {
  const open = async (custom_id, value) => {
    bot.answer((i) =>
      i.showModal({ custom_id, title: 'x', components: [field('x', input('x', { value }))] }),
    );
    return (await bot.member.run('ping')).modal.fields[0].value;
  };
  expect([await open('a', 'Old'), await open('a', 'New'), await open('b', 'New')]).toEqual([
    'Old',
    'Old',
    'New',
  ]);
});

test('a thread needs Send Messages in Threads, of the bot and of a member who is posted for', async () => {
  const { ViewChannel, SendMessages, SendMessagesInThreads } = PermissionFlagsBits;
  bot.guild.allowBot(ViewChannel | SendMessages);
  const posting = bot.client.rest.post(Routes.channelMessages(bot.guild.state.threadId), {
    body: { content: 'x' },
  });
  await expect(posting).rejects.toMatchObject({ code: 50013 });
  const member = bot.guild.member({ denied: SendMessagesInThreads });
  bot.answer((i) => i.reply('For everyone'));
  await member.press('post');
  expect(bot.discord.violations).toEqual([]);
  await member.inThread().press('post');
  expect(bot.discord.violations).toEqual([expect.stringContaining('may not send')]);
});
