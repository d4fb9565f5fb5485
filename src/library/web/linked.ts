// A catalogue track whose `music_file` is the address of an audio file. Its `audio` is the prefix and that address.
import { Readable } from 'node:stream';
import { isWebAddress } from '../../music/links/links.ts';
import { parseServiceLink } from '../../music/links/service-links.ts';
import type { Settings } from '../../support/settings.ts';
import { formatSize, MB } from '../../support/words.ts';
import { isPlayableName, needsFfmpeg } from '../formats.ts';
import { type Download, startRelay } from '../relay.ts';
import type { AudioSource } from '../source.ts';
import { atMost, fetchGuarded, refusePage } from './client.ts';
import { isWebOff, refusalOf, Unplayable, WEB_AUDIO_OFF, webRulesOf } from './guard.ts';

export const LINKED = 'web:';
/** Stores forbid playing their previews, which are not the track anyway. */
const STORE_HOSTS =
  /(^|\.)(scdn\.co|spotifycdn\.com|itunes\.apple\.com|mzstatic\.com|dzcdn\.net|deezer\.com|7digital\.com|beatport\.com|sndcdn\.com|bcbits\.com)$/;
const AUDIO_TYPES = /^(audio\/|application\/ogg)/i;
/** A server that sends less than this while no sound comes counts as stalled. */
const BYTES_OF_PROGRESS = 32 * 1024;

const addressOf = (audio: string): string => audio.slice(LINKED.length);

export function openLinked(settings: Settings): AudioSource {
  const rules = webRulesOf(settings);
  const maxBytes = settings.MAX_LINKED_FILE_MB * MB;
  const tooLarge = () => new Unplayable(`Its file is larger than the limit of ${formatSize(maxBytes)}.`);

  function mayAsk(musicFile: string): boolean {
    if (!isWebAddress(musicFile) || parseServiceLink(musicFile)) return false;
    const url = new URL(musicFile);
    return !STORE_HOSTS.test(url.hostname) && !refusalOf(rules, url);
  }

  const downloadOf =
    (address: string): Download =>
    async (range, signal) => {
      const answer = await fetchGuarded(rules, address, { headers: range ? { range } : {}, signal });
      refusePage(answer);
      if (Number(answer.headers.get('content-length')) > maxBytes) throw tooLarge();
      return { ...answer, body: atMost(maxBytes, answer.body, tooLarge) };
    };

  return {
    refusalFor: () => (isWebOff(rules) ? WEB_AUDIO_OFF : null),
    needsFfmpeg: (audio) => needsFfmpeg(new URL(addressOf(audio)).pathname),
    has: async () => true,
    cover: async () => null,
    // Each address has a server of its own, so one that is down costs only its track.
    async check() {},

    audioOfMusicFile: (musicFile) =>
      mayAsk(musicFile) && isPlayableName(new URL(musicFile).pathname) ? LINKED + musicFile : null,

    async discover(musicFile) {
      if (!mayAsk(musicFile)) return null;
      const done = new AbortController();
      const answer = await fetchGuarded(rules, musicFile, { signal: done.signal }).catch(() => null);
      done.abort();
      return AUDIO_TYPES.test(answer?.headers.get('content-type') ?? '') ? LINKED + musicFile : null;
    },

    async open(audio, { onInput } = {}) {
      const download = downloadOf(addressOf(audio));
      let unreported = 0;
      const relay = await startRelay(download, (bytes) => {
        unreported += bytes;
        if (unreported >= BYTES_OF_PROGRESS) onInput?.();
        unreported %= BYTES_OF_PROGRESS;
      });
      const closed = new AbortController();
      return {
        input: relay.url,
        gains: null,
        read: async () =>
          Readable.from((await download(undefined, closed.signal)).body ?? [], { objectMode: false }),
        close() {
          closed.abort();
          relay.close();
        },
      };
    },
  };
}
