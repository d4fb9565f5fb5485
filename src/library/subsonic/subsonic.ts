import { Readable } from 'node:stream';
import pMap from 'p-map';
import { z } from 'zod';
import { Refusal } from '../../support/errors.ts';
import type { Settings } from '../../support/settings.ts';
import { refusalUnlessListed } from '../access.ts';
import { MAX_PICTURE_BYTES, pictureOf } from '../cover.ts';
import { isCommonName } from '../formats.ts';
import { gainsOf, type ReplayGain } from '../gain.ts';
import { loadTagReader, readStreamMetadata, replayGainOf } from '../metadata.ts';
import { type Download, startRelay } from '../relay.ts';
import type { AudioListener, Collection, LibraryPage, OpenAudio, Picture } from '../source.ts';
import { ASK_HOST, bodyOf, NOT_FOUND, SubsonicError } from './answers.ts';
import { SubsonicClient } from './client.ts';
import { listSongs } from './list.ts';
import { type Song, SUBSONIC, songShape } from './song.ts';

const TIMEOUT_MS = 10_000;
const COVER_PIXELS = '600';
/** Tags are not worth a longer wait for the first sound. */
const TAGS_TIMEOUT_MS = 1500;
const TAGS_RANGE = 'bytes=0-4194303';
const QUESTIONS_AT_ONCE = 4;

const songIdOf = (audio: string): string => audio.slice(SUBSONIC.length);

const songAnswer = z.object({ song: songShape });

/** Giving a download up makes its stream fail, when nobody may be listening any more. */
const streamOf = ({ body }: Awaited<ReturnType<Download>>): Readable =>
  Readable.from(body ?? [], { objectMode: false }).on('error', () => {});

/** For a server that does not give the gains itself. */
async function gainInFile(download: Download, suffix: string): Promise<ReplayGain> {
  await loadTagReader();
  const done = new AbortController();
  const timer = setTimeout(() => done.abort(), TAGS_TIMEOUT_MS);
  try {
    return replayGainOf(await readStreamMetadata(streamOf(await download(TAGS_RANGE, done.signal)), suffix));
  } catch {
    return {};
  } finally {
    clearTimeout(timer);
    done.abort();
  }
}

/** The music on a Subsonic server. */
class SubsonicServer implements Collection {
  readonly name = 'Subsonic server';
  readonly place: string;
  readonly #settings: Settings;
  readonly #client: SubsonicClient;

  constructor(url: string, settings: Settings) {
    const { SUBSONIC_USERNAME: username = '', SUBSONIC_PASSWORD: password = '' } = settings;
    this.place = url;
    this.#settings = settings;
    this.#client = new SubsonicClient({ url, username, password });
  }

  refusalFor(guildId: string): string | null {
    return refusalUnlessListed(this.#settings, guildId);
  }

  async open(audio: string, { onInput = () => {} }: AudioListener = {}): Promise<OpenAudio> {
    const { id, suffix = 'mp3', replayGain } = await this.#song(audio);
    const isPlayable = isCommonName(`.${suffix}`);
    // Only the file itself can be read in ranges, so the server converts no more than it must.
    const download: Download = (range, signal) =>
      this.#stream({ id, format: isPlayable ? 'raw' : 'mp3' }, range, signal);
    const gain = replayGain ?? (isPlayable ? await gainInFile(download, suffix) : {});
    const relay = await startRelay(download, onInput);
    const closed = new AbortController();
    const streams: Readable[] = [];
    return {
      input: relay.url,
      gains: gainsOf(gain),
      async read() {
        const stream = streamOf(await download(undefined, closed.signal));
        streams.push(stream);
        return stream;
      },
      close() {
        for (const stream of streams.splice(0)) stream.destroy();
        closed.abort();
        relay.close();
      },
    };
  }

  async cover(audio: string): Promise<Picture | null> {
    try {
      const { coverArt: id } = await this.#song(audio);
      if (!id) return null;
      const signal = AbortSignal.timeout(TIMEOUT_MS);
      const data = await bodyOf(
        await this.#client.download('getCoverArt', { id, size: COVER_PIXELS }, { signal }),
        MAX_PICTURE_BYTES,
      );
      return data && pictureOf(data);
    } catch {
      return null;
    }
  }

  async has(): Promise<boolean> {
    return true;
  }

  list(onFound: (count: number) => void): AsyncIterable<LibraryPage> {
    return listSongs(this.#client, onFound);
  }

  /** After an error in its database, Navidrome sends an empty page, which looks like the end of the list. */
  async confirmGone(missing: Iterable<string>, listed: string): Promise<void> {
    let isInDoubt = false;
    const confirm = async (audio: string) => {
      if (!audio.startsWith(SUBSONIC)) return;
      const error = await this.#errorAbout(audio);
      if (!error)
        throw new Refusal(
          `The Subsonic server's list left out songs that it still has. Scan again. ${ASK_HOST} its log if this goes on.`,
        );
      isInDoubt ||= error.code !== NOT_FOUND;
    };
    await pMap(missing, confirm, { concurrency: QUESTIONS_AT_ONCE });
    // Other errors also come for a deleted file or another server's id, but then not for a listed song.
    const error = isInDoubt && (await this.#errorAbout(listed));
    if (error) throw error;
  }

  async check(): Promise<void> {
    await this.#client.ask('ping', {}, z.unknown(), TIMEOUT_MS);
  }

  async #song(audio: string): Promise<Song> {
    return (await this.#client.ask('getSong', { id: songIdOf(audio) }, songAnswer, TIMEOUT_MS)).song;
  }

  /** Null if the song is there. A server may still describe one whose file has gone, so its audio is asked for too. */
  async #errorAbout(audio: string): Promise<SubsonicError | null> {
    const id = songIdOf(audio);
    const done = new AbortController();
    let isDescribed = false;
    try {
      isDescribed = Boolean(
        (await this.#client.ask('getSong', { id }, songAnswer.partial(), TIMEOUT_MS)).song,
      );
      if (!isDescribed) return new SubsonicError(NOT_FOUND);
      await this.#stream({ id, format: 'raw' }, 'bytes=0-0', done.signal);
    } catch (error) {
      if (error instanceof SubsonicError) return error;
      if (!isDescribed) throw error;
    } finally {
      done.abort();
    }
    return null;
  }

  /** Only the wait for the answer is timed: its body is read as slowly as it plays. */
  async #stream(params: Record<string, string>, range: string | undefined, signal: AbortSignal) {
    const request = new AbortController();
    const abort = () => request.abort();
    signal.addEventListener('abort', abort, { once: true });
    if (signal.aborted) abort();
    const timer = setTimeout(() => request.abort(new DOMException('', 'TimeoutError')), TIMEOUT_MS);
    const headers = { 'accept-encoding': 'identity', ...(range && { range }) };
    return this.#client
      .download('stream', params, { headers, signal: request.signal })
      .finally(() => clearTimeout(timer));
  }
}

export const openSubsonic = (settings: Settings): Collection | null =>
  settings.SUBSONIC_URL ? new SubsonicServer(settings.SUBSONIC_URL, settings) : null;
