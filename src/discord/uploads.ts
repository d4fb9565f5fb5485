import { DefaultRestOptions, type RESTOptions } from 'discord.js';
import { Refusal } from '../support/errors.ts';
import { formatSize } from '../support/words.ts';

const BASE_WAIT_MS = 60_000;
/** 256 kbit/s, at which Discord's largest attachment still arrives within an interaction's 15 minutes. */
const MIN_BYTES_PER_SECOND = 32_000;

/**
 * discord.js gives a whole upload 15 s and then sends it again, though the first may yet arrive:
 * https://github.com/discordjs/discord.js/issues/3471. Here one gets time for its size, and no second try after that.
 */
export const makeRequest: RESTOptions['makeRequest'] = async (url, init) => {
  const body: unknown = init.body;
  if (!(body instanceof FormData)) return DefaultRestOptions.makeRequest(url, init);
  const bytes = [...body.values()].reduce((sum, part) => sum + (typeof part === 'string' ? 0 : part.size), 0);
  const signal = AbortSignal.timeout(BASE_WAIT_MS + Math.ceil((1000 * bytes) / MIN_BYTES_PER_SECOND));
  try {
    return await DefaultRestOptions.makeRequest(url, { ...init, signal });
  } catch (error) {
    if (!signal.aborted) throw error;
    throw new Refusal(
      `The bot's connection to Discord is too slow just now for a file of ${formatSize(bytes)}. If it does not arrive, try again later.`,
    );
  }
};
