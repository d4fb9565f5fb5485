import { hash, randomBytes } from 'node:crypto';
import type { z } from 'zod';
import { Refusal } from '../../support/errors.ts';
import { ASK_HOST, answerOf, notSubsonic, OTHER_LOGIN_CODES, SubsonicError, unreachable } from './answers.ts';

export interface SubsonicAccount {
  url: string;
  username: string;
  password: string;
}

type Params = Record<string, string>;
interface Extras {
  headers?: Params;
  signal?: AbortSignal;
}

const MAX_REDIRECTS = 3;

/** Best first. Only the last puts the password into an address, which a proxy might log. */
const LOGINS: ((account: SubsonicAccount) => { params: Params; headers?: Params })[] = [
  ({ username, password }) => {
    const salt = randomBytes(8).toString('hex');
    return { params: { u: username, s: salt, t: hash('md5', password + salt) } };
  },
  ({ username, password }) => ({
    params: { u: username },
    headers: { authorization: `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}` },
  }),
  ({ username, password }) => ({
    params: { u: username, p: `enc:${Buffer.from(password).toString('hex')}` },
  }),
];

export class SubsonicClient {
  readonly #account: SubsonicAccount;
  #login = 0;

  constructor(account: SubsonicAccount) {
    this.#account = account;
  }

  async ask<T>(method: string, params: Params, shape: z.ZodType<T>, timeoutMs: number): Promise<T> {
    const answer = await this.#call(method, params, { signal: AbortSignal.timeout(timeoutMs) }, answerOf);
    const parsed = shape.safeParse(answer);
    if (!parsed.success) throw notSubsonic(200);
    return parsed.data;
  }

  /** Audio or a picture, whose body is still to be read. The answer to a range past the end is one too. */
  download(method: string, params: Params, extras: Extras): Promise<Response> {
    return this.#call(method, params, extras, async (response) => {
      const isText = /json|xml|^text\//.test(response.headers.get('content-type') ?? '');
      if (response.status === 416 || (response.ok && !isText)) return response;
      await answerOf(response);
      throw notSubsonic(response.status);
    });
  }

  async #call<T>(method: string, params: Params, extras: Extras, read: (response: Response) => Promise<T>) {
    let failure: unknown;
    for (const [index, loginOf] of [...LOGINS.entries()].slice(this.#login)) {
      const login = loginOf(this.#account);
      const query = new URLSearchParams({
        ...params,
        ...login.params,
        v: '1.13.0',
        c: 'playlist-bot',
        f: 'json',
      });
      const url = new URL(`${this.#account.url}/rest/${method}.view?${query}`);
      try {
        const result = await read(
          await get(url, { ...extras, headers: { ...extras.headers, ...login.headers } }),
        );
        this.#login = index;
        return result;
      } catch (error) {
        failure = error;
        if (!(error instanceof SubsonicError && OTHER_LOGIN_CODES.includes(error.code))) break;
      }
    }
    return unreachable(failure);
  }
}

/** Follows redirects only within the server. */
async function get(first: URL, extras: Extras): Promise<Response> {
  let url = first;
  for (let hops = 0; hops <= MAX_REDIRECTS && url.origin === first.origin; hops++) {
    const response = await fetch(url, { ...extras, redirect: 'manual' });
    const location = response.status >= 300 && response.status < 400 && response.headers.get('location');
    if (!location) return response;
    await response.body?.cancel();
    url = new URL(location, url);
  }
  throw new Refusal(
    `The Subsonic server redirects elsewhere, and the bot does not follow. ${ASK_HOST} that SUBSONIC_URL is its final address, with https if it uses that.`,
  );
}
