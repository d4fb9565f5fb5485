import { Refusal } from '../support/errors.ts';
import type { Settings } from '../support/settings.ts';
import { formatSize } from '../support/words.ts';
import type { Attachment } from './interactions/handlers.ts';

const DISCORD_ORIGINS = ['https://cdn.discordapp.com', 'https://media.discordapp.net'];
const STALL_MS = 10_000;
const WHOLE_DOWNLOAD_MS = 10 * 60_000;

const failed = (cause: string) =>
  new Refusal(`The file could not be fetched: ${cause}. Nothing was changed. Please attach it again.`);

/** The bytes of an attachment: from Discord only, never more than it declared, and never waiting for ever. */
export async function* download(
  settings: Settings,
  { url, size }: Attachment,
  maxBytes: number,
): AsyncGenerator<Uint8Array> {
  if (size > maxBytes) {
    throw new Refusal(
      `The file has ${formatSize(size)}, and the limit is ${formatSize(maxBytes)}. Split it into smaller files.`,
    );
  }
  const origins = [
    ...DISCORD_ORIGINS,
    ...(settings.DISCORD_API_URL ? [new URL(settings.DISCORD_API_URL).origin] : []),
  ];
  if (!URL.canParse(url) || !origins.includes(new URL(url).origin))
    throw failed('its link does not lead to Discord');

  const abort = new AbortController();
  const deadline = Date.now() + WHOLE_DOWNLOAD_MS;
  // Only the wait for Discord is timed, not the time that the consumer takes between chunks.
  const inTime = async <T>(step: Promise<T>): Promise<T> => {
    const timer = setTimeout(() => abort.abort(), Math.min(STALL_MS, Math.max(0, deadline - Date.now())));
    try {
      return await step;
    } catch {
      throw failed(abort.signal.aborted ? 'the download stalled' : 'the connection to Discord broke');
    } finally {
      clearTimeout(timer);
    }
  };
  try {
    const response = await inTime(fetch(url, { redirect: 'manual', signal: abort.signal }));
    if (response.status >= 300 && response.status < 400) throw failed('its link redirects elsewhere');
    if (response.status === 403 || response.status === 404) throw failed('its link has expired');
    if (!response.ok || !response.body) throw failed(`Discord answered with status ${response.status}`);
    const reader = response.body.getReader();
    let received = 0;
    for (let chunk = await inTime(reader.read()); !chunk.done; chunk = await inTime(reader.read())) {
      received += chunk.value.length;
      if (received > size) throw failed('it is larger than Discord declared');
      yield chunk.value;
    }
    if (received < size) throw failed('only part of it arrived');
  } finally {
    abort.abort();
  }
}
