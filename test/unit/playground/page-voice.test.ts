import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { startPlayground } from '../../../src/playground/playground.ts';
import { hasChromium, openPlayground, PHONE } from '../../support/browser.ts';
import { startVoiceBot } from './voice-bot-process.ts';

describe.skipIf(!hasChromium)("the page's voice channel, in Chromium", () => {
  let playground, bot, chat;
  const sign = () => chat.page.getByRole('img', { name: 'Sound is arriving' });

  beforeAll(async () => {
    playground = await startPlayground({ port: 0 });
    bot = await startVoiceBot(playground);
    await bot.ask('join', playground.guildId, playground.voiceChannelId);
    await bot.ask('play', playground.guildId, 440);
    chat = await openPlayground(playground.url, { viewport: PHONE });
  });
  afterEach(() => expect([...chat.problems, ...playground.standIn.violations]).toEqual([]));
  afterAll(async () => {
    await chat?.close();
    await bot.kill();
    await playground.close();
  });

  test('a member hears the bot while in the channel, and stays there when the page is another member', async () => {
    expect(await chat.page.locator('.starters button').allInnerTexts()).toEqual(['/play']);
    expect(await chat.peakHz()).toBeNull();
    await chat.joinVoice();
    await chat.hears(440);
    await sign().waitFor();

    await chat.switchTo('Member 1');
    await chat.silence();
    await chat.joinVoice();
    await chat.hears(440);
    expect(await chat.inVoice()).toEqual(['playlist-bot', 'Admin', 'Member 1']);

    await chat.leaveVoice();
    await chat.silence();
    expect([await chat.inVoice(), await sign().count()]).toEqual([['playlist-bot', 'Admin'], 0]);
  });

  test('two tabs hear as two members', async () => {
    const other = await chat.newTab();
    await other.switchTo('Member 2');
    await Promise.all([chat.joinVoice(), other.joinVoice()]);
    await bot.ask('play', playground.guildId, 880);
    await Promise.all([chat.hears(880), other.hears(880)]);
    expect(await other.inVoice()).toEqual(expect.arrayContaining(['Member 1', 'Member 2']));
    await other.page.close();
  });

  test('a browser without AudioDecoder says so', async () => {
    await chat.page.addInitScript('delete window.AudioDecoder');
    await chat.page.reload();
    await sign().waitFor();
    expect(await chat.page.getByRole('status').allInnerTexts()).toContainEqual(
      expect.stringContaining('lacks AudioDecoder'),
    );
  });
});
