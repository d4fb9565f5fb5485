import { DelayedError, type Job, Worker } from 'bullmq';
import type { JobKey } from '../data/jobs/jobs.ts';
import { StorageUnavailable } from '../support/errors.ts';
import { startInterval, TIMED_OUT, withTimeout } from '../support/time.ts';
import { LargeSlot } from './large-slot.ts';
import { type JobQueue, QUEUE_NAME } from './queue.ts';
import { runJob, type WorkerContext } from './run-job.ts';

const JOBS_AT_ONCE = 4;
const WAIT_FOR_TURN_MS = 500;
const WAIT_AFTER_ERROR_MS = 3000;
const REQUEUE_EVERY_MS = 3000;
const STOP_PATIENCE_MS = 20_000;

export interface JobWorker {
  /** Hands unfinished jobs back to the queue. */
  stop(): Promise<void>;
}

export function startWorker(deps: Omit<WorkerContext, 'shutdown' | 'largeSlot'>, queue: JobQueue): JobWorker {
  const { store, settings, log } = deps;
  const shutdown = new AbortController();
  const runner = { ...deps, shutdown: shutdown.signal, largeSlot: new LargeSlot() };
  const running = new Map<string, Promise<unknown>>();

  /** How long to wait before the next try; null when there is no need for one. */
  async function tryOnce(key: JobKey): Promise<number | null> {
    if (shutdown.signal.aborted) return 0;
    // A Redis that lost a running job is given it again.
    if (running.has(key.id)) return WAIT_FOR_TURN_MS;
    const run = runJob(runner, key).then(
      (isDone) => (isDone ? null : WAIT_FOR_TURN_MS),
      (err: unknown) => {
        if (shutdown.signal.aborted) return 0;
        const level = err instanceof StorageUnavailable ? 'warn' : 'error';
        log[level]({ err, importId: key.id }, 'An import was interrupted, and will be tried again');
        return WAIT_AFTER_ERROR_MS;
      },
    );
    running.set(key.id, run);
    return run.finally(() => running.delete(key.id));
  }

  /** Tries are counted in Cassandra, where they outlive Redis, so to BullMQ a job is only ever done or delayed. */
  async function process(job: Job<JobKey>, token?: string): Promise<void> {
    const delayMs = await tryOnce(job.data);
    if (delayMs === null) return queue.announceEnd(job.data);
    await job.moveToDelayed(Date.now() + delayMs, token);
    throw new DelayedError();
  }

  const worker = new Worker<JobKey>(QUEUE_NAME, process, {
    connection: queue.redis,
    prefix: settings.CASSANDRA_KEYSPACE,
    concurrency: JOBS_AT_ONCE,
    // A killed worker's job is back by the time that its lease in Cassandra has run out.
    lockDuration: 10_000,
    stalledInterval: 2500,
    maxStalledCount: 1000,
    runRetryDelay: 1000,
  });
  // The connection logs an outage once, which BullMQ would repeat every second.
  worker.on('error', (err) => log[queue.isUp ? 'warn' : 'debug']({ err }, 'The queue reported an error'));

  // Covers uploads made while Redis was down, and a Redis that came back empty.
  const onError = (err: unknown) => log.warn({ err }, 'Could not look for unqueued imports');
  let seenBefore = new Set<string>();
  const requeue = startInterval({ everyMs: REQUEUE_EVERY_MS, firstAfterMs: 0, onError }, async () => {
    const open = await store.jobs.allOpen();
    // A new import gets one round's grace: the bot queues it once there is a reply for the worker to edit.
    for (const key of open) if (seenBefore.has(key.id) && !running.has(key.id)) await queue.add(key);
    seenBefore = new Set(open.map(({ id }) => id));
  });

  return {
    async stop() {
      shutdown.abort();
      // Closing first stops the fetching of jobs. A graceful close waits for Redis, which may be down.
      const closed = worker.close(!queue.isUp);
      await withTimeout(STOP_PATIENCE_MS, Promise.all([requeue.stop(), ...running.values()]));
      if ((await withTimeout(3000, closed)) === TIMED_OUT) await withTimeout(1000, worker.disconnect());
    },
  };
}
