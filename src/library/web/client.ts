// The one client through which all web audio comes.
import { once } from 'node:events';
import { get as httpGet, type IncomingMessage } from 'node:http';
import { get as httpsGet } from 'node:https';
import { RequestFilteringHttpsAgent } from 'request-filtering-agent';
import { Refusal } from '../../support/errors.ts';
import { VERSION } from '../../support/package.ts';
import { isListed, PRIVATE_ADDRESS, refusalOf, Unplayable, type WebRules } from './guard.ts';
import { ShoutcastAgent } from './shoutcast.ts';

const ANSWER_WITHIN_MS = 10_000;
const MAX_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];

export interface WebRequest {
  headers?: Record<string, string>;
  /** Hangs up, at any time. */
  signal: AbortSignal;
}

export interface WebAnswer {
  /** After the redirects. */
  url: URL;
  status: number;
  headers: { get(name: string): string | null };
  body: AsyncIterable<Buffer>;
}

function explain(error: unknown): Refusal {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const cause = { cause: error };
  // The agent's errors have no code.
  if (!code && message.includes('is not allowed')) return new Unplayable(PRIVATE_ADDRESS);
  if (/^(ENOTFOUND|EAI_AGAIN)$/.test(code)) return new Refusal("The address's host cannot be found.", cause);
  if (/CERT|SELF_SIGNED|SIGNATURE/.test(code))
    return new Refusal("The address's certificate was not accepted.", cause);
  return new Refusal("The address's server cannot be reached.", cause);
}

async function ask(rules: WebRules, url: URL, { headers, signal }: WebRequest): Promise<IncomingMessage> {
  const refusal = refusalOf(rules, url);
  if (refusal) throw new Unplayable(refusal);
  signal.throwIfAborted();
  const filter = { allowPrivateIPAddress: isListed(rules, url) };
  const isSecure = url.protocol === 'https:';
  const request = (isSecure ? httpsGet : httpGet)(url, {
    agent: isSecure ? new RequestFilteringHttpsAgent(filter) : new ShoutcastAgent(filter),
    headers: { 'user-agent': `playlist-bot/${VERSION}`, 'accept-encoding': 'identity', ...headers },
    // Old stations end their lines in any way. No connection is used twice, so nothing can be smuggled.
    insecureHTTPParser: true,
    signal,
  });
  // Later errors reach whoever reads the body.
  request.on('error', () => {});
  const timer = setTimeout(() => request.destroy(new Error('No answer in time.')), ANSWER_WITHIN_MS);
  try {
    return (await once(request, 'response'))[0] as IncomingMessage;
  } catch (error) {
    throw explain(error);
  } finally {
    clearTimeout(timer);
  }
}

/** Refuses, with the reason, unless the address may be asked and answers well. Each redirect is judged anew. */
export async function fetchGuarded(
  rules: WebRules,
  address: string,
  request: WebRequest,
): Promise<WebAnswer> {
  let [location, base]: [string, URL | undefined] = [address, undefined];
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    if (!URL.canParse(location, base?.href)) throw new Unplayable('The address is not a valid one.');
    const url: URL = new URL(location, base);
    const body = await ask(rules, url, request);
    const status = body.statusCode ?? 0;
    const headers = { get: (name: string) => body.headers[name]?.toString() ?? null };
    if (status === 200 || status === 206) return { url, status, headers, body };
    body.destroy();
    if (!REDIRECTS.includes(status) || !body.headers.location)
      throw new Refusal(`The address's server answered with status ${status}.`);
    [location, base] = [body.headers.location, url];
  }
  throw new Unplayable(`The address redirects more than ${MAX_REDIRECTS} times.`);
}

export async function* atMost(maxBytes: number, body: AsyncIterable<Buffer>, tooMuch: () => Error) {
  let bytes = 0;
  for await (const chunk of body) {
    bytes += chunk.length;
    if (bytes > maxBytes) throw tooMuch();
    yield chunk;
  }
}

export function refusePage({ headers }: WebAnswer): void {
  if (/html/i.test(headers.get('content-type') ?? ''))
    throw new Unplayable('The address leads to a web page, and not to audio.');
}
