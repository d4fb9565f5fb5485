import { Events, Routes } from 'discord.js';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { startPlayground } from '../../../src/playground/playground.ts';
import { hasChromium, openPlayground, PHONE } from '../../support/browser.ts';
import { startPageBot } from './page-bot.ts';
import { button, row, text, V2 } from './small-bot.ts';

const ONE_PIXEL = Buffer.from('R0lGODlhAQABAIAAAP///wAAACwAAAAAAQABAAACAkQBADs=', 'base64');

describe.skipIf(!hasChromium)('the page, in Chromium', () => {
  const running = {};
  let chat = null;

  async function start(port) {
    running.playground = await startPlayground({ port });
    running.bot = await startPageBot(running.playground);
  }
  async function stop() {
    await running.bot.destroy();
    await running.playground.close();
  }
  const width = () => chat.page.locator('.scroller').evaluate((list) => list.scrollWidth);
  const postAsBot = (body) =>
    running.bot.rest.post(Routes.channelMessages(running.playground.guildId), { body });

  beforeAll(async () => {
    await start(0);
    chat = await openPlayground(running.playground.url, { viewport: PHONE });
  });
  afterEach(() => expect([...chat.problems, ...running.playground.standIn.violations]).toEqual([]));
  afterAll(async () => {
    await chat?.close();
    await stop();
  });

  test.each([
    ['/register', 'No options'],
    ['/register  ', 'No options'],
    ['/artists A desc', 'letter=A desc'],
    ['/artists letter:B order: DESC', 'letter=B; order=desc'],
    ['/playlist create Road trip: part 2', 'name=Road trip: part 2'],
    ['/playlist add Waterloo to:3 member:@Member 2', 'track=Waterloo; to=3; member=1200000000000000303'],
  ])('the typed line %s runs', async (line, echo) => {
    expect((await chat.type(line)).split('\n')[0]).toBe(echo);
  });

  test('a mistake is named, and what was typed is kept', async () => {
    await expect(chat.type('/nonsense')).rejects.toThrow('not a command');
    await expect(chat.type('/playlist add Waterloo to:0')).rejects.toThrow('to must be at least 1');
    expect(await chat.page.getByLabel('track', { exact: true }).inputValue()).toBe('Waterloo');
  });

  test('a command and a suggestion can be picked by keyboard alone', async () => {
    const { keyboard } = chat.page;
    await keyboard.press('Escape');
    await keyboard.type('/pl ad\nabba');
    expect(await chat.suggestions()).toEqual(['Dancing Queen – ABBA', 'Waterloo – ABBA']);
    for (const key of ['ArrowDown', 'ArrowDown', 'Enter', 'Enter']) await keyboard.press(key);
    expect(await chat.until('track=id')).toBe('track=id1');
  });

  test('buttons, selects and forms work, and nothing is wider than a phone', async () => {
    await chat.run('artists', { order: { pick: 'desc' } });
    expect(await chat.click('Next')).toContain('Page 2');
    expect(await width()).toBeLessThanOrEqual(PHONE.width);
    await chat.click('Edit');
    expect(await chat.submit({ Genre: 'Rock' })).toBe('Waterloo is rock');
    await chat.run('artists');
    expect(await chat.select('B')).toBe('Letter b');
  });

  test('a select keeps its choice while its message is not edited', async () => {
    await chat.run('artists');
    const message = chat.messages.nth((await chat.messages.count()) - 1);
    await chat.select('B', { message });
    const count = await chat.messages.count();
    await chat.select('B', { message });
    expect([await chat.messages.count(), await message.locator('.select').innerText()]).toEqual([count, 'B']);
    await chat.click('Next', { message });
    expect(await message.locator('.select').innerText()).toBe('Jump to a letter');
  });

  test('a choice that is carried to another channel is sent as its name', async () => {
    await chat.compose('playlist add', { track: { type: 'water', pick: /Waterloo/ } });
    await chat.switchTo('Direct message');
    await chat.switchTo('music');
    await chat.page.getByRole('button', { name: 'Send', exact: true }).click();
    expect(await chat.until('track=')).toBe('track=Waterloo – ABBA');
  });

  test("a shortcode shows as an emoji, and a stranger's mention as a raw id", async () => {
    const name = ':heart: <@1200000000000000302>';
    expect(await chat.run('playlist create', { name })).toBe('name=❤️ <@1200000000000000302>');
  });

  test('a file goes up, and another comes down', async () => {
    await chat.run('catalog import', { file: { name: 'my songs.csv', data: 'a,b' } });
    expect(await chat.download()).toEqual({ name: 'loud.csv', data: Buffer.from('A,B') });
  });

  test('markup and script links stay text', async () => {
    const name = '<img src=x onerror=alert(1)> [a](javascript:alert(1))';
    expect(await chat.run('playlist create', { name })).toBe(`name=${name}`);
    expect(await chat.lastMessage.locator('.body').locator('img, a').count()).toBe(0);
  });

  test("the bot's own message shows its cover, keeps time, follows edits and goes when deleted", async () => {
    const { guildId, voiceChannelId } = running.playground;
    const { rest } = running.bot;
    const card = (line, url = 'attachment://cover.gif') => ({
      flags: V2,
      components: [
        { type: 9, components: [text(line)], accessory: { type: 11, media: { url } } },
        row(button('Edit')),
      ],
    });
    const ends = Math.round(Date.now() / 1000) + 50;
    const { id } = await rest.post(Routes.channelMessages(guildId), {
      body: card(`In <#${voiceChannelId}>, not <#${guildId}>. Ends <t:${ends}:R>`),
      files: [{ name: 'cover.gif', data: ONE_PIXEL }],
    });
    const first = await chat.until(/In Lounge, not #music\. Ends in \d+ seconds/);
    const cover = chat.lastMessage.locator('img.thumbnail');
    await expect.poll(() => cover.evaluate((image) => image.naturalWidth), { timeout: 10_000 }).toBe(1);
    await expect.poll(() => chat.until('Ends'), { timeout: 10_000 }).not.toBe(first);
    await chat.click('Edit');
    await chat.submit({ Genre: 'Pop' });

    const route = Routes.channelMessage(guildId, id);
    await rest.patch(route, { body: { ...card('Paused', 'https://example.com/a.png'), attachments: [] } });
    const message = chat.messageWith('Paused');
    expect(await message.locator('.thumbnail').innerText()).toBe('Image');
    await rest.delete(route);
    await message.waitFor({ state: 'detached' });
  });

  test("a member sees public messages, but not another's private ones or commands", async () => {
    await chat.run('artists');
    await chat.click('Post');
    await chat.switchTo('Member 2');
    expect(await chat.messages.locator('.body').allInnerTexts()).toEqual(['For everyone']);
    await expect(chat.type('/catalog import')).rejects.toThrow('Switch to Admin');
    await chat.switchTo('Reader');
    await expect(chat.type('/register')).rejects.toThrow('may only read');
    await chat.switchTo('Member 2');
    await chat.switchTo('Direct message');
    expect(await chat.messages.count()).toBe(0);
    await expect(chat.type('/artists A')).rejects.toThrow('only in a server');
    expect(await chat.type('/playlist create Mine')).toBe('name=Mine');
    await chat.switchTo('music');
  });

  test("a member's message is seen by everyone, with live links, and the bot is not told", async () => {
    const events = [];
    running.bot.on(Events.Raw, ({ t }) => events.push(t));
    const link = `https://example.com/a_b_c?si=${'x'.repeat(80)}`;
    const content = `register <img src=x> </:1200000000000000001> ${link}`;
    expect(await chat.post(content)).toBe(content);
    await chat.switchTo('Member 1');
    expect(await chat.lastMessage.locator('.author b').innerText()).toBe('Member 2');
    expect(await chat.lastMessage.locator('.tag, .body img').count()).toBe(0);
    expect(await chat.lastMessage.getByRole('link').getAttribute('href')).toBe(link);
    expect(await width()).toBeLessThanOrEqual(PHONE.width);

    expect(await chat.runOnMessage('Quote')).toBe(`Quote of Member 2: ${content}`);
    expect(await chat.lastMessage.locator('.cause').innerText()).toMatch(/Member 1\s+used\s+Quote$/);
    expect(events).toEqual(['INTERACTION_CREATE']);
  });

  test('a message that cannot be sent is kept, with the reason', async () => {
    await expect(chat.post('x'.repeat(2001))).rejects.toThrow('at most 2000 characters');
    await chat.switchTo('Reader');
    await expect(chat.post('Hello')).rejects.toThrow('may only read');
    expect(await chat.page.getByRole('combobox').inputValue()).toBe('Hello');
  });

  test('the Apps menu lists what is offered to that member in that place', async () => {
    expect(await chat.openApps()).toEqual([expect.stringContaining('may only read')]);
    await chat.switchTo('Admin');
    expect(await chat.openApps()).toEqual(['Quote', 'Pin', 'Report']);
    await chat.switchTo('Member 2');
    expect(await chat.openApps()).toEqual(['Quote', 'Pin']);
    await chat.switchTo('Direct message');
    await chat.type('Private');
    expect(await chat.runOnMessage('Quote')).toBe('Quote of Member 2: Private');
    expect(await chat.openApps()).toEqual(['Quote', 'Report']);
    await chat.switchTo('music');
  });

  test("the Apps menu works by keyboard, and on the bot's own message", async () => {
    await postAsBot({ content: 'Hear', embeds: [{ title: 'Waterloo' }] });
    await chat.until('Waterloo');
    const { keyboard } = chat.page;
    await chat.lastMessage.getByRole('button', { name: 'Apps' }).focus();
    for (const key of ['Enter', 'Escape']) await keyboard.press(key);
    expect(await chat.page.getByRole('menu').count()).toBe(0);
    for (const key of ['Enter', 'ArrowDown', 'Enter']) await keyboard.press(key);
    expect(await chat.until('Pin of')).toBe('Pin of playlist-bot: Hear Waterloo');
  });

  test('pressing the mention of a command begins it', async () => {
    const { id } = running.playground.standIn.commands.runnable.get('playlist create').root;
    await postAsBot({ content: `Try </playlist create:${id}>` });
    await chat.until('Try /playlist create');
    await chat.click('/playlist create');
    await chat.page.keyboard.type('Mix\n');
    expect(await chat.until('name=')).toBe('name=Mix');
  });

  test('the chat, its buttons and its listeners survive a reload and a restart', async () => {
    await chat.post('Remember me');
    await chat.run('artists');
    await chat.joinVoice();
    await chat.page.reload();
    await chat.until('Page 1');
    await stop();
    await chat.page.getByText('The playground has stopped').waitFor();
    await start(Number(new URL(running.playground.url).port));
    await chat.page.locator('.banner').waitFor({ state: 'detached' });
    const { voiceStates } = running.playground.standIn.guilds.get(running.playground.guildId);
    await expect.poll(() => [...voiceStates.keys()], { timeout: 10_000 }).toEqual(['1200000000000000303']);
    expect(await chat.click('Next')).toContain('Page 2');
    await chat.lastMessage.getByText('Dismiss message').click();
    await chat.until('Remember me');
    expect(await chat.runOnMessage('Quote')).toBe('Quote of Member 2: Remember me');
  });
});
