// A station's `audio` is the prefix and its address.
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import type { Settings } from '../../support/settings.ts';
import type { AudioSource } from '../source.ts';
import { atMost, fetchGuarded, refusePage, type WebAnswer } from './client.ts';
import { isWebOff, Unplayable, WEB_AUDIO_OFF, type WebRules, webRulesOf } from './guard.ts';
import { stationText, withOggTitles, withoutIcyBlocks } from './titles.ts';

export const RADIO = 'radio:';
const LIST_TYPES = /mpegurl|scpls|pls\b/i;
const LIST_START = /^(?:\xef\xbb\xbf)?\s*(?:\[playlist\]|#EXT|https?:\/\/)/i;
const BYTES_TO_JUDGE = 16;
const MAX_LIST_BYTES = 64 * 1024;
/** Of addresses asked for one station, in all its lists together. */
const MAX_ADDRESSES = 6;

export const stationAudio = (address: string): string => RADIO + address;

export interface Broadcast {
  /** What the station calls itself, which may be nothing. */
  name: string;
  /** Audio alone, for as long as it is sent. */
  bytes: AsyncIterable<Buffer>;
}

interface Listener {
  signal: AbortSignal;
  /** Hears '' when the station names no song. */
  onSong(song: string): void;
}

async function peek(body: AsyncIterable<Buffer>) {
  const chunks = body[Symbol.asyncIterator]();
  let start = Buffer.alloc(0);
  while (start.length < BYTES_TO_JUDGE) {
    const { done, value } = await chunks.next();
    if (done) break;
    start = Buffer.concat([start, value]);
  }
  async function* all() {
    yield start;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  return { start: start.toString('latin1', 0, 100), body: all() };
}

/** The addresses in a .pls or an .m3u. */
async function addressesIn({ url, body }: WebAnswer): Promise<string[]> {
  const tooLong = () => new Unplayable('The address leads to a list that is too long to be a station’s.');
  const text = `${await buffer(atMost(MAX_LIST_BYTES, body, tooLong))}`;
  if (text.includes('#EXT-X-'))
    throw new Unplayable(
      'The station sends HLS, which the bot cannot play. Look for its mp3, AAC or Ogg stream.',
    );
  const lines = text.split(/[\r\n]+/).map((line) => line.trim());
  const entries = /^\[playlist\]/im.test(lines.join('\n'))
    ? lines.map((line) => /^file\d+\s*=\s*(.+)/i.exec(line)?.[1] ?? '')
    : lines.filter((line) => !line.startsWith('#'));
  return entries
    .filter((entry) => entry && URL.canParse(entry, url.href))
    .map((entry) => `${new URL(entry, url)}`);
}

function broadcastOf({ headers, body }: WebAnswer, { onSong }: Listener): Broadcast {
  const interval = Number(headers.get('icy-metaint'));
  const audio = Number.isInteger(interval) && interval > 0 ? withoutIcyBlocks(body, interval, onSong) : body;
  const name = stationText(Buffer.from(headers.get('icy-name') ?? '', 'latin1'));
  return { name, bytes: withOggTitles(audio, onSong) };
}

/** Connects to the station's stream, or to the first that answers of those in its list. */
export async function tuneIn(rules: WebRules, address: string, listener: Listener): Promise<Broadcast> {
  const request = { headers: { 'icy-metadata': '1' }, signal: listener.signal };
  const addresses = [address];
  const errors: unknown[] = [];
  for (let asked = 0; asked < MAX_ADDRESSES && addresses.length > 0; asked++) {
    try {
      const answer = await fetchGuarded(rules, addresses.shift() as string, request);
      const { start, body } = await peek(answer.body);
      if (LIST_START.test(start) || LIST_TYPES.test(answer.headers.get('content-type') ?? '')) {
        addresses.unshift(...(await addressesIn({ ...answer, body })));
        continue;
      }
      refusePage(answer);
      return broadcastOf({ ...answer, body }, listener);
    } catch (error) {
      listener.signal.throwIfAborted();
      errors.push(error);
    }
  }
  // One that may come back is worth waiting for.
  throw (
    errors.find((error) => !(error instanceof Unplayable)) ??
    errors[0] ??
    new Unplayable('The address leads to a list that names no stream.')
  );
}

export function openRadio(settings: Settings): AudioSource {
  const rules = webRulesOf(settings);
  return {
    refusalFor: () => (isWebOff(rules) ? WEB_AUDIO_OFF : null),
    needsFfmpeg: () => true,
    has: async () => true,
    cover: async () => null,
    async check() {},

    async open(audio, { onSong = () => {} } = {}) {
      const closed = new AbortController();
      const listener = { signal: closed.signal, onSong };
      return {
        input: null,
        gains: null,
        read: async () =>
          Readable.from((await tuneIn(rules, audio.slice(RADIO.length), listener)).bytes, {
            objectMode: false,
          }),
        close: () => closed.abort(),
      };
    },
  };
}
