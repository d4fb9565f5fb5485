import { createRequire } from 'node:module';
import { type Logger, pino } from 'pino';
import type { PinoPretty } from 'pino-pretty';
import { discordTokenOf, type Settings } from './settings.ts';

export type Log = Logger;

const INTERACTION_TOKEN = /(\/(?:webhooks|interactions)\/\d+\/)[^/\s"?\\]+/g;
const URL_PASSWORD = /(\w:\/\/[^\s:/@"]*:)[^\s"/]+@/g;

/** Returns a function that blanks tokens and passwords in a text. */
export function secretBlanker(settings: Settings): (line: string) => string {
  const secrets = [
    discordTokenOf(settings),
    ...Object.entries(settings).flatMap(([name, value]) => (name.endsWith('_PASSWORD') ? [value] : [])),
    ...redisPasswords(settings.REDIS_URL),
  ].filter((secret): secret is string => Boolean(secret));
  return (line) =>
    secrets.reduce(
      (text, secret) => text.replaceAll(secret, '[hidden]'),
      line.replace(INTERACTION_TOKEN, '$1[hidden]').replace(URL_PASSWORD, '$1[hidden]@'),
    );
}

function redisPasswords(url: string | undefined): string[] {
  const password = url ? new URL(url).password : '';
  return [password, new URLSearchParams(`p=${password.replaceAll('+', '%2B')}`).get('p') ?? ''];
}

/** Errors of discord.js and ioredis carry whole requests, so only these fields are logged. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  return {
    type: error.name,
    message: error.message,
    stack: error.stack,
    ...('code' in error && { code: error.code }),
    ...('query' in error && { query: error.query }),
    ...(error.cause !== undefined && { cause: describeError(error.cause) }),
  };
}

function terminalStream(): NodeJS.WritableStream {
  // Loaded on demand: it costs start-up time that a service writing JSON need not pay.
  const pretty = createRequire(import.meta.url)('pino-pretty') as typeof PinoPretty;
  return pretty({ destination: 2, sync: true, ignore: 'pid', singleLine: true });
}

/** Logs to standard error: JSON lines, or readable text on a terminal. */
export function createLog(settings: Settings, output?: { write(line: string): unknown }): Log {
  const readable = settings.LOG_FORMAT === 'auto' ? process.stderr.isTTY : settings.LOG_FORMAT === 'text';
  const destination = output ?? (readable ? terminalStream() : process.stderr);
  const blank = secretBlanker(settings);
  // Value by value, since a password such as `30` or `level` also occurs in the JSON around them.
  const blankValues = (line: string) =>
    JSON.stringify(JSON.parse(line), (_, value) => (typeof value === 'string' ? blank(value) : value));
  return pino(
    { level: settings.LOG_LEVEL, base: { pid: process.pid }, serializers: { err: describeError } },
    { write: (line) => void destination.write(`${blankValues(line)}\n`) },
  );
}
