import { LRUCache } from 'lru-cache';
import { RateLimiterMemory } from 'rate-limiter-flexible';
import type { UserId } from '../../music/ids.ts';
import type { LinkNames } from '../../music/links/own-track.ts';
import { parseServiceLink, providerOf, type ServiceLink } from '../../music/links/service-links.ts';
import { messageOf } from '../../support/errors.ts';
import type { Log } from '../../support/log.ts';
import { VERSION } from '../../support/package.ts';
import { hasRealDiscord, type Settings } from '../../support/settings.ts';
import { DAY_MS } from '../../support/time.ts';
import { ENDPOINTS } from './endpoints.ts';

const ANSWER_WITHIN_MS = 3000;
const MAX_ANSWER_BYTES = 256 * 1024;
const MAX_CACHED = 5000;
const RETRY_AFTER_MS = 5 * 60_000;
const SHORT_LINKS_PER_MINUTE = 60;
/** Below every service's own rate, so that one member cannot use that up. */
const PER_MEMBER_PER_MINUTE = 12;

/** A short link gives way to the link that it leads to. */
interface LookedUp {
  link: ServiceLink;
  names: LinkNames | null;
}

/** Off by default wherever Discord is not the real one, so that a trial calls nobody. */
export const isLookupOn = (settings: Settings): boolean => settings.LINK_LOOKUP ?? hasRealDiscord(settings);

/** A redirect is never followed, so only the fixed hosts are ever called. */
const request = (address: string): Promise<Response> =>
  fetch(address, {
    redirect: 'manual',
    signal: AbortSignal.timeout(ANSWER_WITHIN_MS),
    headers: { 'user-agent': `playlist-bot/${VERSION}` },
  });

async function jsonOf(response: Response): Promise<unknown> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of response.body ?? []) {
    if (!response.ok) break;
    bytes += chunk.length;
    if (bytes > MAX_ANSWER_BYTES) throw new Error('too long an answer');
    chunks.push(chunk);
  }
  if (!response.ok) throw new Error(`status ${response.status}`);
  return JSON.parse(Buffer.concat(chunks).toString());
}

/** Where a short link leads, if that is a page of the same service. Deezer names it in a parameter. */
async function followShortLink(link: ServiceLink): Promise<LookedUp> {
  const response = await request(link.url);
  await response.body?.cancel();
  const location = new URL(response.headers.get('location') ?? '', link.url);
  const target = parseServiceLink(location.searchParams.get('dest') ?? location.href);
  if (target?.service !== link.service || target.kind === 'short')
    throw new Error(`status ${response.status}`);
  return { link: target, names: null };
}

/** Asks a link's own service what its track is called. Any failure just leaves the link without a name. */
export class LinkLookup {
  readonly #isOn: boolean;
  readonly #log: Log;
  readonly #cache = new LRUCache<string, Promise<LookedUp>>({ max: MAX_CACHED, ttl: DAY_MS });
  readonly #limiters = new Map<number, RateLimiterMemory>();

  constructor(settings: Settings, log: Log) {
    this.#isOn = isLookupOn(settings);
    this.#log = log;
  }

  /** The link itself, unless it is a short one whose target can be found. */
  async expand(link: ServiceLink, asker: UserId): Promise<ServiceLink> {
    if (link.kind !== 'short') return link;
    return (await this.#ask(link, asker, SHORT_LINKS_PER_MINUTE, () => followShortLink(link))).link;
  }

  async namesOf(link: ServiceLink, asker: UserId): Promise<LinkNames | null> {
    const endpoint = ENDPOINTS[link.service];
    if (!endpoint || link.kind !== 'track') return null;
    const ask = async () => ({
      link,
      names: endpoint.answer.parse(await jsonOf(await request(endpoint.address(link)))),
    });
    return (await this.#ask(link, asker, endpoint.perMinute, ask)).names;
  }

  async #ask(
    link: ServiceLink,
    asker: UserId,
    perMinute: number,
    ask: () => Promise<LookedUp>,
  ): Promise<LookedUp> {
    const unanswered = { link, names: null };
    if (!this.#isOn) return unanswered;
    const host = `${providerOf(link.service)} ${link.kind}`;
    const isAllowed = async () =>
      (await this.#take(asker, PER_MEMBER_PER_MINUTE)) && this.#take(host, perMinute);
    if (!this.#cache.has(link.url) && !(await isAllowed())) return unanswered;
    const cached = this.#cache.get(link.url);
    if (cached) return cached;
    const answer = ask().catch((error: unknown) => {
      this.#log.debug({ service: link.service, reason: messageOf(error) }, 'A link could not be looked up');
      this.#cache.set(link.url, Promise.resolve(unanswered), { ttl: RETRY_AFTER_MS });
      return unanswered;
    });
    this.#cache.set(link.url, answer);
    return answer;
  }

  #take(key: string, perMinute: number): Promise<boolean> {
    const limiter =
      this.#limiters.get(perMinute) ?? new RateLimiterMemory({ points: perMinute, duration: 60 });
    this.#limiters.set(perMinute, limiter);
    return limiter.consume(key).then(
      () => true,
      () => false,
    );
  }
}
