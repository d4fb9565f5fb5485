import { readFileSync } from 'node:fs';
import { Redis } from 'ioredis';
import { certificateRemedy, messageOf } from '../support/errors.ts';
import type { Log } from '../support/log.ts';
import type { Settings } from '../support/settings.ts';

/** A connection that keeps trying for ever, and logs once for each outage. */
export function connectRedis(settings: Settings, log: Log): Redis {
  const ca = settings.REDIS_TLS_CA_FILE;
  if (!settings.REDIS_URL) throw new Error('REDIS_URL is not set.');
  const redis = new Redis(settings.REDIS_URL, {
    // BullMQ's workers need commands that wait out an outage.
    maxRetriesPerRequest: null,
    retryStrategy: () => 1000,
    ...(ca && { tls: { ca: readFileSync(ca) } }),
  });
  let isDown = false;
  redis.on('error', (error) => {
    if (!isDown) log.warn(`${explainRedisFailure(error)} Imports wait until it is back.`);
    isDown = true;
  });
  redis.on('ready', () => {
    if (isDown) log.info('Redis is back.');
    isDown = false;
  });
  return redis;
}

export function explainRedisFailure(error: unknown): string {
  const text = messageOf(error);
  if (/NOAUTH|WRONGPASS/.test(text))
    return 'Redis refused the login. Check the user name and password in REDIS_URL.';
  if (/certificate|altnames/i.test(text)) {
    return `Redis's certificate was not accepted (${text}). ${certificateRemedy(text, 'REDIS_TLS_CA_FILE')}`;
  }
  return `Redis does not answer (${text}). Check that it runs, and REDIS_URL (rediss:// for TLS).`;
}
