import { REST, Routes } from 'discord.js';
import { afterEach, expect, test, vi } from 'vitest';
import { restOptions } from '../../../src/discord/application.ts';
import { withRetries } from '../../../src/discord/retries.ts';
import { useSmallBot } from '../playground/small-bot.ts';

const bot = useSmallBot();
afterEach(() => vi.restoreAllMocks());

const MIB = 1024 * 1024;

/** Posts a file over a line that needs 300 ms for it, where discord.js allows a request 50 ms. */
function upload(bytes) {
  const { standIn, apiUrl, token } = bot.discord;
  standIn.uploadBytesPerSecond = bytes / 0.3;
  const rest = new REST({ ...restOptions({ DISCORD_API_URL: apiUrl }), timeout: 50 }).setToken(token);
  const files = [{ name: 'a.csv', data: Buffer.alloc(bytes, 'a') }];
  return withRetries(() => rest.post(Routes.channelMessages(bot.guild.channelId), { body: {}, files }));
}

test("a file that outlasts the library's timeout arrives, once", async () => {
  await upload(1000);
  expect(bot.guild.channelMessages.map(({ files }) => files[0].data.length)).toEqual([1000]);
});

test('a large file has time for a line of 256 kbit/s, and is not sent again when that is up', async () => {
  const deadline = vi.spyOn(AbortSignal, 'timeout').mockReturnValue(AbortSignal.abort());
  await expect(upload(9.5 * MIB)).rejects.toMatchObject({
    name: 'Refusal',
    message: expect.stringContaining('connection to Discord is too slow'),
  });
  expect(deadline).toHaveBeenCalledTimes(1);
  expect(deadline.mock.calls[0][0]).toBeGreaterThan((1000 * 9.5 * MIB * 8) / 256_000);
});
