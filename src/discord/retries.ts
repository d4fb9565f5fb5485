import { DiscordAPIError, HTTPError, type REST, RESTJSONErrorCodes } from 'discord.js';
import pRetry from 'p-retry';
import { RetryBudget } from '../support/retry-budget.ts';

/** A 5xx, a timeout or a broken connection, as opposed to a refusal or a fault of the bot's. */
export const isTransientHttpError = (error: unknown): boolean =>
  error instanceof Error &&
  (error instanceof HTTPError ||
    error.name === 'AbortError' ||
    ('code' in error && /^(E[A-Z]+|EAI_AGAIN|UND_ERR_\w+)$/.test(String(error.code))));

/** discord.js repeats a failed request three times with no pause, which a short outage outlasts. */
const PAUSES = { retries: 5, minTimeout: 200, maxRetryTime: 30_000 };

const budget = new RetryBudget();

export const withRetries = <T>(request: (attempt: number) => Promise<T>): Promise<T> =>
  pRetry(request, { ...PAUSES, shouldRetry: ({ error }) => isTransientHttpError(error) && budget.take() });

/** For the start, where a connection that fails is more likely a wrong setting, and is reported at once. */
export const retryServerErrors = <T>(request: () => Promise<T>, signal?: AbortSignal): Promise<T> =>
  pRetry(request, { ...PAUSES, signal, shouldRetry: ({ error }) => error instanceof HTTPError });

const watched = new WeakSet<REST>();
const resentBodies = new WeakSet<object>();

/**
 * Sends an interaction's one callback. A try that seemed to fail may have arrived, and the next is then told
 * "already acknowledged". On a first try that answer means another process had the event, and it is thrown.
 */
export async function acknowledge(rest: REST, callback: () => Promise<unknown>): Promise<void> {
  if (!watched.has(rest)) {
    watched.add(rest);
    rest.on('response', ({ data, retries }) => retries > 0 && data.body && resentBodies.add(data.body));
  }
  await withRetries((attempt) =>
    callback().catch((error: unknown) => {
      const hadArrived =
        error instanceof DiscordAPIError &&
        error.code === RESTJSONErrorCodes.InteractionHasAlreadyBeenAcknowledged &&
        (attempt > 1 || resentBodies.has(error.requestBody.json as object));
      if (!hadArrived) throw error;
    }),
  );
}
