import { DelayedError, type Job, Worker } from 'bullmq';
import type { ImportKey } from '../data/imports.ts';
import { timeOf } from '../music/ids.ts';
import { fileTaskOf } from '../music/imports.ts';
import { LATE, repeat, within } from '../support/time.ts';
import { type ImportQueue, QUEUE_NAME } from './queue.ts';
import { type Runner, runImport } from './run-import.ts';

const JOBS_AT_ONCE = 4;
/** A worker takes one large file at a time, which bounds its memory and keeps its other places free. */
const LARGE_BYTES = 2 * 1024 * 1024;
const WAIT_FOR_TURN_MS = 500;
const WAIT_AFTER_ERROR_MS = 3000;
const REQUEUE_EVERY_MS = 5000;
const STOP_PATIENCE_MS = 20_000;

export interface ImportWorker {
  /** Hands unfinished jobs back to the queue. */
  stop(): Promise<void>;
}

export function startImportWorker(parts: Omit<Runner, 'shutdown'>, queue: ImportQueue): ImportWorker {
  const { store, settings, log } = parts;
  const shutdown = new AbortController();
  const runner = { ...parts, shutdown: shutdown.signal };
  const running = new Set<Promise<unknown>>();
  let hasLarge = false;

  async function runIfRoom(key: ImportKey): Promise<boolean> {
    const job = await store.imports.get(key);
    const isLarge =
      job !== null && !job.cancelRequested && (fileTaskOf(job)?.upload.bytes ?? 0) > LARGE_BYTES;
    if (!isLarge) return runImport(runner, key);
    if (hasLarge) return false;
    hasLarge = true;
    return runImport(runner, key).finally(() => {
      hasLarge = false;
    });
  }

  /** Tries are counted in Cassandra, where they outlive Redis, so to BullMQ a job is only ever done or delayed. */
  async function process(job: Job<ImportKey>, token?: string): Promise<void> {
    const run = runIfRoom(job.data).then(
      (isDone) => (isDone ? null : WAIT_FOR_TURN_MS),
      (err: unknown) => {
        if (shutdown.signal.aborted) return 0;
        log.error({ err, importId: job.data.id }, 'An import was interrupted, and will be tried again');
        return WAIT_AFTER_ERROR_MS;
      },
    );
    running.add(run);
    const delayMs = await run;
    running.delete(run);
    if (delayMs === null) return;
    await job.moveToDelayed(Date.now() + delayMs, token);
    throw new DelayedError();
  }

  const worker = new Worker<ImportKey>(QUEUE_NAME, process, {
    connection: queue.redis,
    prefix: settings.CASSANDRA_KEYSPACE,
    concurrency: JOBS_AT_ONCE,
    lockDuration: 15_000,
    stalledInterval: 5000,
    maxStalledCount: 1000,
    runRetryDelay: 1000,
  });
  worker.on('error', (err) => log.debug({ err }, 'The queue reported an error'));

  // Covers uploads made while Redis was down, and a Redis that came back empty.
  const onError = (err: unknown) => log.warn({ err }, 'Could not look for unqueued imports');
  const requeue = repeat({ everyMs: REQUEUE_EVERY_MS, firstAfterMs: 1000, onError }, async () => {
    for (const key of queue.isUp ? await store.imports.allOpen() : []) {
      // The bot queues a new import itself, once there is a reply for the worker to edit.
      if (Math.abs(Date.now() - timeOf(key.id).getTime()) > REQUEUE_EVERY_MS) await queue.add(key);
    }
  });

  return {
    async stop() {
      shutdown.abort();
      await within(STOP_PATIENCE_MS, Promise.all([requeue.stop(), ...running]));
      // A graceful close waits for Redis, which may be the thing that is down.
      if ((await within(3000, worker.close(!queue.isUp))) === LATE) await within(1000, worker.disconnect());
    },
  };
}
