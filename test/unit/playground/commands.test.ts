import { REST, Routes } from 'discord.js';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { startDiscord } from '../../support/discord-driver.ts';
import { many, option } from './small-bot.ts';

let discord = null;
let rest = null;
let route = '';
beforeEach(async () => {
  discord = await startDiscord();
  rest = new REST({ api: discord.apiUrl }).setToken(discord.token);
  route = Routes.applicationCommands((await rest.get(Routes.currentApplication())).id);
});
afterEach(() => discord.close());

const command = (name, ...options) => ({ name, description: 'Does it', options });
const choice = (index) => ({ name: 'n'.repeat(100), value: `${index}`.padEnd(100, 'v') });
const put = (...body) => rest.put(route, { body });

test.each([
  ['a capital letter', [command('Ping')], 'lowercase'],
  ['a space in a name', [command('a b')], 'letters'],
  ['a long description', [{ name: 'a', description: 'x'.repeat(101) }], '1 to 100'],
  ['one name twice', [command('a'), command('a')], 'used twice'],
  ['101 commands', many(101, (i) => command(`c${i}`)), '100'],
  ['26 options', [command('a', ...many(26, (i) => option(`o${i}`, 3)))], '25'],
  [
    'a required option last',
    [command('a', option('b', 3), option('c', 3, { required: true }))],
    'must come before',
  ],
  ['options beside subcommands', [command('a', option('b', 1), option('c', 3))], 'mixes'],
  ['nested subcommands', [command('a', option('b', 1, { options: [option('c', 1)] }))], 'too deep'],
  [
    'choices with autocomplete',
    [command('a', option('b', 3, { choices: [choice(1)], autocomplete: true }))],
    'both',
  ],
  ['text choices for a number', [command('a', option('b', 4, { choices: [choice(1)] }))], 'type'],
  [
    'over 8000 characters',
    [command('a', ...many(2, (i) => option(`o${i}`, 3, { choices: many(20, choice) })))],
    '8000',
  ],
])('definitions with %s are refused', async (_what, body, reason) => {
  await expect(put(...body)).rejects.toMatchObject({ code: 50035, message: expect.stringContaining(reason) });
  expect(await rest.get(route)).toEqual([]);
});

test('commands come back with defaults filled in or dropped', async () => {
  await put(command('a', option('b', 3, { required: false, choices: [], min_length: 0 })), command('c'));
  const [first, second] = await rest.get(route);
  expect(first).toMatchObject({ type: 1, default_member_permissions: null, contexts: null, nsfw: false });
  expect(first.options).toEqual([option('b', 3, { min_length: 0 })]);
  expect(second).not.toHaveProperty('options');
});

test('a command keeps its id, and gets a new version only when it changes', async () => {
  const before = await put(command('a'), command('b'));
  const after = await put(command('a'), command('b', option('c', 3)));
  expect(after.map(({ id }) => id)).toEqual(before.map(({ id }) => id));
  expect(after.map(({ version }, index) => version === before[index].version)).toEqual([true, false]);
  expect(discord.commandPuts).toBe(2);
});

test('200 commands can be created in a day', async () => {
  await put(...many(100, (i) => command(`a${i}`)));
  await put(...many(100, (i) => command(`b${i}`)));
  await put(command('b0'));
  await expect(put(command('c'))).rejects.toMatchObject({ code: 30034 });
});

test('a wrong token gets 401', async () => {
  expect(await rest.get(Routes.user())).toMatchObject({ bot: true });
  await expect(rest.setToken('wrong').get(Routes.user())).rejects.toMatchObject({ status: 401 });
});
