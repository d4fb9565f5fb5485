import { describe, expect, test } from 'vitest';
import {
  button,
  callback,
  card,
  field,
  input,
  many,
  row,
  select,
  text,
  useSmallBot,
  V2,
} from './small-bot.ts';

const bot = useSmallBot();

const x = (length) => 'x'.repeat(length);
const link = (url, more = {}) => ({ type: 2, style: 5, label: 'Link', url, ...more });
const section = (texts) => ({ type: 9, components: many(texts, () => text('x')), accessory: button('Add') });
const form = (...components) => ({ custom_id: 'form', title: 'Form', components });
const embed = (fields) => ({ embeds: [fields] });

async function expectAccepted(type, data, files) {
  bot.answer((i) => callback(i, type, data, files));
  await bot.member.run('ping');
  expect(bot.discord.violations).toEqual([]);
}

async function expectRefused(type, data, code = 50035, files = undefined) {
  bot.answer((i) => callback(i, type, data, files));
  await expect(bot.member.run('ping')).rejects.toThrow(`(${code})`);
  await expect.poll(() => bot.errors, { interval: 2 }).toEqual([code]);
  expect(bot.discord.violations).toEqual([expect.stringMatching(/^\/ping: /)]);
}

describe('a limit is allowed, and one more is refused', () => {
  test.each([
    ['content, in code points', 2000, 4, (n) => ({ content: '🎵'.repeat(n) })],
    ['embeds', 10, 4, (n) => ({ embeds: many(n, () => ({ title: 'x' })) })],
    ['embed title', 256, 4, (n) => embed({ title: x(n) })],
    ['embed description', 4096, 4, (n) => embed({ description: x(n) })],
    ['embed fields', 25, 4, (n) => embed({ fields: many(n, () => ({ name: 'x', value: 'x' })) })],
    ['text of all embeds', 6000, 4, (n) => embed({ description: x(4000), footer: { text: x(n - 4000) } })],
    ['rows', 5, 4, (n) => ({ components: many(n, (i) => row(button(`${i}`))) })],
    ['buttons in a row', 5, 4, (n) => card(row(...many(n, (i) => button(`${i}`))))],
    ['button label', 80, 4, (n) => card(row(button(x(n), 'id')))],
    ['custom id', 100, 4, (n) => card(row(button('x', x(n))))],
    ['link', 512, 4, (n) => card(row(link(`https://example.com/${x(n - 20)}`)))],
    ['options', 25, 4, (n) => card(row(select('id', many(n, String))))],
    ['option label', 100, 4, (n) => card(row(select('id', [x(n)])))],
    ['placeholder', 150, 4, (n) => card(row(select('id', ['x'], { placeholder: x(n) })))],
    ['components, nested ones too', 40, 4, (n) => card(section(1), ...many(n - 4, () => text('x')))],
    ['text of all components', 4000, 4, (n) => card(text(x(2000)), text(x(n - 2000)))],
    ['texts in a section', 3, 4, (n) => card(section(n))],
    ['modal title', 45, 9, (n) => ({ ...form(field('x', input('id'))), title: x(n) })],
    ['modal fields', 5, 9, (n) => form(...many(n, (i) => field('x', input(`${i}`))))],
    ['field label', 45, 9, (n) => form(field(x(n), input('id')))],
    ['preset value', 10, 9, (n) => form(field('x', input('id', { value: x(n), max_length: 10 })))],
  ])('%s: %i', async (_what, limit, type, make) => {
    await expectAccepted(type, make(limit));
    await expectRefused(type, make(limit + 1));
  });

  test('bytes of all strings, select options too: 10000, and then a 500', async () => {
    const sized = (bytes) => card(text('ก'.repeat(3300) + x(bytes - 9904)), row(select('id', ['a'])));
    await expectAccepted(4, sized(10_000));
    bot.answer((i) => callback(i, 4, sized(10_001)).catch(({ status }) => bot.errors.push(status)));
    await expect(bot.member.run('ping')).rejects.toThrow('10000 bytes, not 10001');
    await expect.poll(() => bot.errors, { interval: 2 }).toEqual([500]);
  });

  test('suggestions: 25, of 100 characters, of the type of the option', async () => {
    const suggest = (choices) => {
      bot.answer((i) => callback(i, 8, { choices }));
      return bot.member.suggest('list add', 'track');
    };
    const choice = { name: x(100), value: x(100) };
    expect(await suggest(many(25, () => choice))).toHaveLength(25);
    await expect(suggest(many(26, () => choice))).rejects.toThrow('50035');
    for (const wrong of [{ name: x(101) }, { value: x(101) }, { value: 1 }, { name: '' }]) {
      await expect(suggest([{ ...choice, ...wrong }])).rejects.toThrow('50035');
    }
  });

  test("a file: the interaction's attachment size limit", async () => {
    bot.discord.limitAttachments(100);
    const message = card({ type: 13, file: { url: 'attachment://a.csv' } });
    await expectAccepted(4, message, [{ name: 'a.csv', data: x(100) }]);
    await expectRefused(4, message, 40005, [{ name: 'a.csv', data: x(101) }]);
  });
});

test.each([
  ['half a surrogate pair', 4, { content: '🎵'.slice(0, 1) }],
  ['a custom id used twice', 4, card(section(1), row(button('Add')))],
  ['an option value used twice', 4, card(row(select('id', ['a', 'A'])))],
  ['a select beside a button', 4, card(row(select('id', ['a']), button('b')))],
  ['an empty row', 4, card(row())],
  ['a blank text', 4, card(text(' '))],
  ['a link button with a custom id', 4, card(row(link('https://example.com', { custom_id: 'id' })))],
  ['a link that is no web address', 4, card(row(link('songs/a.mp3')))],
  ['a link whose host has no dot', 4, card(row(link('http://nas:4533/a.mp3')))],
  ['an embed whose host has no dot', 4, embed({ title: 'x', url: 'http://nas/a.mp3' })],
  ['a symbol that is no emoji', 4, card(row(button('x', 'id', { emoji: { name: '←' } })))],
  ['content beside Components V2', 4, { ...card(text('x')), content: 'x' }],
  ['Components V2 without the flag', 4, { components: [text('x')] }],
  ['a container in a container', 4, card({ type: 17, components: [text('x')] })],
  ['a file that is not attached', 4, card({ type: 13, file: { url: 'attachment://a.csv' } })],
  ['a deferral with the Components V2 flag', 5, { flags: V2 }],
  ['an update of a command', 7, { content: 'x' }],
  ['suggestions for a command', 8, { choices: [] }],
  ['an input without a Label', 9, form(row(input('id')))],
  ['a disabled field', 9, form(field('x', select('id', ['a'], { disabled: true })))],
  ['two fields with one id', 9, form(field('x', input('id')), field('y', input('id')))],
])('%s is refused', (_what, type, data) => expectRefused(type, data));

test('a file cannot be shown by a name that Discord cleans', () =>
  expectRefused(4, card({ type: 13, file: { url: 'attachment://_-_.csv' } }), 50035, [
    { name: '_-_.csv', data: 'a' },
  ]));

test('an empty message is refused', () => expectRefused(4, { content: '' }, 50006));

test('an edit cannot leave Components V2, hide a public message, or show a file that it drops', async () => {
  const file = { type: 13, file: { url: 'attachment://a.csv' } };
  const codes = [];
  bot.answer(async (i) => {
    await i.reply({
      flags: V2,
      components: [file],
      files: [{ name: 'a.csv', attachment: Buffer.from('a') }],
    });
    await i.editReply({ content: 'x', flags: 0 }).catch(({ code }) => codes.push(code));
    await i.editReply({ attachments: [] }).catch(({ code }) => codes.push(code));
    await i.editReply(card(text('Secret')));
  });
  const reply = await (await bot.member.run('ping')).until('Secret');
  expect(codes).toEqual([50035, 50035]);
  expect([reply.ephemeral, reply.files]).toEqual([false, []]);
  expect(bot.discord.violations.at(-1)).toContain('cannot be made ephemeral');
});
