// Nothing that the server or `fetch` says is passed on, since it may quote an address that holds the login.
import { z } from 'zod';
import { Refusal } from '../../support/errors.ts';

const MAX_ANSWER_BYTES = 32 * 1024 * 1024;
export const ASK_HOST = 'Whoever hosts the bot should check';

/** A parameter is missing, or the way of logging in is not supported. */
export const OTHER_LOGIN_CODES = [10, 41, 42];
export const NOT_FOUND = 70;
const WRONG_LOGIN = `The Subsonic server refused the login. ${ASK_HOST} SUBSONIC_USERNAME and SUBSONIC_PASSWORD.`;
const REASONS: Record<number, string> = {
  40: WRONG_LOGIN,
  41: WRONG_LOGIN,
  42: WRONG_LOGIN,
  50: `The Subsonic server does not allow the bot's account to do that. ${ASK_HOST} that account's rights.`,
  [NOT_FOUND]: 'The Subsonic server no longer has it. An admin can run /catalog scan to find what has moved.',
};

const envelope = z.object({
  'subsonic-response': z.looseObject({
    status: z.string(),
    error: z.object({ code: z.coerce.number() }).optional(),
  }),
});

/** The server answered, with an error of the API's. */
export class SubsonicError extends Refusal {
  readonly code: number;

  constructor(code: number) {
    super(REASONS[code] ?? `The Subsonic server reported error ${code}. ${ASK_HOST} its log.`);
    this.code = code;
  }
}

export const notSubsonic = (status: number): Refusal => {
  if (status === 401 || status === 403) return new Refusal(WRONG_LOGIN);
  const what = status >= 500 ? 'its log' : 'that SUBSONIC_URL is the address of a Subsonic server';
  return new Refusal(`The Subsonic server's answer (HTTP ${status}) could not be used. ${ASK_HOST} ${what}.`);
};

export function unreachable(error: unknown): never {
  if (error instanceof Refusal) throw error;
  const { name, cause } = error as Error & { cause?: { code?: string } };
  const why =
    name === 'TimeoutError' ? 'did not answer in time' : `cannot be reached (${cause?.code ?? name})`;
  throw new Refusal(`The Subsonic server ${why}. ${ASK_HOST} SUBSONIC_URL, and that the server is running.`);
}

/** Null if it is longer than that. */
export async function bodyOf({ body }: Response, maxBytes: number): Promise<Buffer | null> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of body ?? []) {
    bytes += chunk.length;
    if (bytes > maxBytes) return null;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Errors arrive as HTTP 200, even in place of audio. */
export async function answerOf(response: Response): Promise<unknown> {
  const text = String(await bodyOf(response, MAX_ANSWER_BYTES));
  let answer: z.output<typeof envelope>['subsonic-response'];
  try {
    answer = envelope.parse(JSON.parse(text))['subsonic-response'];
  } catch {
    // Some servers send the errors of `stream` as XML, whatever was asked for.
    const code = /<error[^>]* code="(\d+)"/.exec(text.slice(0, 2000))?.[1];
    throw code ? new SubsonicError(Number(code)) : notSubsonic(response.status);
  }
  if (answer.status !== 'ok') throw new SubsonicError(answer.error?.code ?? 0);
  return answer;
}
