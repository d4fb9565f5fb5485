// Radio Browser, a public directory of stations that anyone can add to.
import { buffer } from 'node:stream/consumers';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { Refusal } from '../../support/errors.ts';
import type { Settings } from '../../support/settings.ts';
import { atMost, fetchGuarded } from './client.ts';
import { hostAndPortOf, WEB_AUDIO_OFF, type WebRules, webRulesOf } from './guard.ts';
import { stationText } from './titles.ts';

const ANSWER_WITHIN_MS = 5000;
const MAX_ANSWER_BYTES = 1024 * 1024;
/** More than a menu holds, since entries repeat. */
const ENTRIES_ASKED_FOR = '50';
const NO_ANSWER =
  "The directory of stations is not answering. Try again later, or give the address of the station's stream.";

const text = z
  .string()
  .catch('')
  .transform((given) => stationText(Buffer.from(given)));

const entry = z
  .object({
    stationuuid: z.guid(),
    name: text.pipe(z.string().min(1)),
    url: z.string(),
    url_resolved: z.string().catch(''),
    countrycode: text,
    codec: text,
    bitrate: z.int().catch(0),
    hls: z.number().catch(0),
  })
  .transform(({ stationuuid, url, url_resolved, countrycode, hls, ...rest }) => ({
    ...rest,
    id: stationuuid,
    address: url_resolved || url,
    country: countrycode,
    isHls: hls === 1,
  }));

export type ListedStation = z.output<typeof entry>;

export class StationDirectory {
  readonly #base: string;
  readonly #rules: WebRules;
  readonly #searches = new LRUCache<string, ListedStation[]>({ max: 200, ttl: 10 * 60_000 });

  constructor(settings: Settings) {
    this.#base = settings.RADIO_DIRECTORY_URL;
    // The host named it, so it may be private.
    this.#rules = { ...webRulesOf(settings), listed: [hostAndPortOf(new URL(this.#base))] };
  }

  /** The most listened to first, each stream once, and without those that cannot be played. */
  async search(name: string): Promise<ListedStation[]> {
    const known = this.#searches.get(name);
    if (known) return known;
    const query = {
      name,
      order: 'clickcount',
      reverse: 'true',
      hidebroken: 'true',
      limit: ENTRIES_ASKED_FOR,
    };
    const found = (await this.#stations(`stations/search?${new URLSearchParams(query)}`)).filter(
      ({ address, isHls }, at, all) => !isHls && all.findIndex((other) => other.address === address) === at,
    );
    this.#searches.set(name, found);
    return found;
  }

  async byId(id: string): Promise<ListedStation | undefined> {
    const isIt = (station: ListedStation) => station.id === id;
    const suggested = [...this.#searches.values()].flat().find(isIt);
    return suggested ?? (await this.#stations(`stations/byuuid?uuids=${id}`)).find(isIt);
  }

  /** The directory ranks by this, and asks for it. Nothing waits for the answer. */
  countPlay(id: string): void {
    this.#ask(`url/${id}`).catch(() => {});
  }

  async #stations(path: string): Promise<ListedStation[]> {
    const entries = await this.#ask(path);
    if (!Array.isArray(entries)) throw new Refusal(NO_ANSWER);
    return entries.flatMap((each) => entry.safeParse(each).data ?? []);
  }

  async #ask(path: string): Promise<unknown> {
    if (!this.#rules.isOpen) throw new Refusal(WEB_AUDIO_OFF);
    try {
      const signal = AbortSignal.timeout(ANSWER_WITHIN_MS);
      const { body } = await fetchGuarded(this.#rules, `${this.#base}/json/${path}`, { signal });
      return JSON.parse(`${await buffer(atMost(MAX_ANSWER_BYTES, body, () => new Error('Too long.')))}`);
    } catch (cause) {
      throw new Refusal(NO_ANSWER, { cause });
    }
  }
}
