import { once } from 'node:events';
import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import type { JobKey } from '../data/jobs/jobs.ts';
import type { GuildId } from '../music/ids.ts';
import { Refusal } from '../support/errors.ts';
import type { Log } from '../support/log.ts';
import type { Settings } from '../support/settings.ts';
import { TIMED_OUT, withTimeout } from '../support/time.ts';
import { connectRedis, explainRedisFailure } from './redis.ts';

export const QUEUE_NAME = 'imports';
const PATIENCE_MS = 2000;

/** Tells workers of jobs. Cassandra has the record, so a job that is lost is only late. */
export class JobQueue {
  readonly redis: Redis;
  readonly #prefix: string;
  readonly #log: Log;
  #queue: Queue<JobKey> | undefined;
  #subscriber: Redis | undefined;

  constructor(settings: Settings, log: Log) {
    this.redis = connectRedis(settings, log);
    this.#prefix = settings.CASSANDRA_KEYSPACE;
    this.#log = log;
  }

  get isUp(): boolean {
    return this.redis.status === 'ready';
  }

  get #endChannel(): string {
    return `${this.#prefix}:${QUEUE_NAME}:ended`;
  }

  /** Waits for the first connection, and refuses with the remedy if it fails. */
  async connected(): Promise<void> {
    if (this.isUp) return;
    await once(this.redis, 'ready', { signal: AbortSignal.timeout(5000) }).catch((error: unknown) => {
      throw new Refusal(explainRedisFailure(error));
    });
  }

  /** Returns whether Redis took it. BullMQ's id for it is the job's own, so adding it twice gives one. */
  async add({ guildId, id }: JobKey): Promise<boolean> {
    const options = { jobId: id, removeOnComplete: true, removeOnFail: true };
    return (await this.#ask((queue) => queue.add('import', { guildId, id }, options))) !== null;
  }

  /** Only a hint, which is lost while Redis is down. */
  announceEnd({ guildId }: JobKey): void {
    if (this.isUp) this.redis.publish(this.#endChannel, guildId).catch(() => {});
  }

  onEnded(listener: (guildId: GuildId) => void): void {
    const subscriber = this.redis.duplicate({ autoResubscribe: false });
    this.#subscriber = subscriber
      // The first connection logs an outage.
      .on('error', () => {})
      .on('ready', () => subscriber.subscribe(this.#endChannel).catch(() => {}))
      .on('message', (_channel, guildId) => listener(guildId as GuildId));
  }

  depth(): Promise<number | null> {
    return this.#ask((queue) => queue.getJobCountByTypes('waiting', 'delayed', 'active'));
  }

  workers(): Promise<number | null> {
    return this.#ask((queue) => queue.getWorkersCount());
  }

  async close(): Promise<void> {
    this.#subscriber?.disconnect();
    if (this.#queue) await withTimeout(PATIENCE_MS, this.#queue.close());
    this.redis.disconnect();
  }

  /** Null when Redis is down or slow: nobody who produces jobs may wait for it. */
  async #ask<T>(question: (queue: Queue<JobKey>) => Promise<T>): Promise<T | null> {
    if (!this.isUp) return null;
    // The connection logs its own errors, and BullMQ only repeats them.
    this.#queue ??= new Queue<JobKey>(QUEUE_NAME, { connection: this.redis, prefix: this.#prefix }).on(
      'error',
      () => {},
    );
    const answer = await withTimeout(
      PATIENCE_MS,
      question(this.#queue).catch((err: unknown) => {
        if (this.isUp) this.#log.warn({ err }, 'Redis refused a command of the queue');
        return null;
      }),
    );
    return answer === TIMED_OUT ? null : answer;
  }
}
