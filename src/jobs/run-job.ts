import { type CatalogWriter, withCatalogWriter } from '../actions/catalog/writer.ts';
import type { Deps } from '../actions/context.ts';
import { LeaseTaken } from '../data/cassandra/leases.ts';
import type { JobKey } from '../data/jobs/jobs.ts';
import type { Job, JobResult } from '../data/jobs/types.ts';
import { messageOf, Refusal, StorageRefused } from '../support/errors.ts';
import type { Log } from '../support/log.ts';
import { type Interval, startInterval } from '../support/time.ts';
import { Attempt, Cancelled } from './attempt.ts';
import type { JobContext } from './handler.ts';
import { handlerOf } from './handlers.ts';
import { type LargeSlot, SlotTaken } from './large-slot.ts';

const MAX_ATTEMPTS = 5;
const FIRST_REPORT_AFTER_MS = 100;
/** Well within what Discord allows for edits of one reply. */
const REPORT_EVERY_MS = 2000;

/** How a job's progress and result reach whoever asked for it. */
export interface JobReporter {
  progress(job: Job): Promise<void>;
  finished(job: Job): Promise<void>;
}

export interface WorkerContext extends Deps {
  log: Log;
  reporter: JobReporter;
  shutdown: AbortSignal;
  largeSlot: LargeSlot;
  onResult(result: JobResult, seconds: number): void;
}

/** Takes a job to its end and reports it. False: it is not this one's turn, so try again later. */
export async function runJob(worker: WorkerContext, key: JobKey): Promise<boolean> {
  const { store, reporter } = worker;
  let job = await store.jobs.get(key);
  if (job && !job.result) {
    if (job.cancelRequested && !job.progress) await store.jobs.saveResult(job, { status: 'cancelled' });
    else if (!(await isNext(worker, job)) || !(await runUnderLease(worker, job))) return false;
    job = await store.jobs.get(key);
  } else if (!(await store.jobs.isOpen(key))) {
    // The queue can deliver a job twice, and a second report would overwrite what the admin has moved on to.
    return true;
  }
  if (job) {
    await reporter.finished(job);
    await handlerOf(job.task).cleanUp?.(job.task, job, worker);
  }
  await store.jobs.close(key);
  return true;
}

/** One that has begun keeps its turn, even against an older one whose upload was slower. */
async function isNext({ store }: WorkerContext, { guildId, id }: Job): Promise<boolean> {
  const unfinished = await store.jobs.unfinished(guildId);
  const next = unfinished.find((job) => job.progress) ?? unfinished[0];
  return !next || next.id === id;
}

async function runUnderLease(worker: WorkerContext, queued: Job): Promise<boolean> {
  const { store, log, largeSlot } = worker;
  let reporting: Interval | undefined;
  try {
    if (!queued.cancelRequested)
      largeSlot.claim(queued.id, handlerOf(queued.task).sizeOf?.(queued.task) ?? 0);
    return await withCatalogWriter(store, queued.guildId, 0, async (writer) => {
      // Read under the lease: another worker may have ended this job, or begun another, a moment ago.
      const job = await store.jobs.get(queued);
      if (!job || job.result || (writer.pending && writer.pending.id !== job.id)) return false;
      const started = performance.now();
      reporting = reportProgress(worker, queued);
      const result = await runAttempt(worker, job, writer);
      await writer.confirm();
      await store.jobs.saveResult(job, result);
      const seconds = (performance.now() - started) / 1000;
      log.info({ guildId: job.guildId, importId: job.id, status: result.status, seconds }, 'An import ended');
      worker.onResult(result, seconds);
      return true;
    });
  } catch (error) {
    if (error instanceof LeaseTaken || error instanceof SlotTaken) return false;
    throw error;
  } finally {
    largeSlot.release(queued.id);
    // Outside the lease, so that a slow Discord holds up neither the result nor the server's next change.
    await reporting?.stop();
  }
}

/** It reports what is stored, so it never draws a bar over the result that another worker gave. */
function reportProgress({ store, log, reporter }: WorkerContext, key: JobKey): Interval {
  const onError = (err: unknown) => log.warn({ err, importId: key.id }, 'Could not report progress');
  return startInterval(
    { everyMs: REPORT_EVERY_MS, firstAfterMs: FIRST_REPORT_AFTER_MS, onError },
    async () => {
      const job = await store.jobs.get(key);
      if (job?.progress && !job.result) await reporter.progress(job);
    },
  );
}

async function runAttempt(worker: WorkerContext, job: Job, writer: CatalogWriter): Promise<JobResult> {
  const { store, settings, log, shutdown } = worker;
  // A commit whose answer was lost stands, whatever was asked or counted since.
  const expected = job.progress?.expected;
  if (expected && !writer.pending && (await store.catalogs.changeById(job.guildId, job.id))) return expected;

  const attempt = new Attempt(job, store.jobs, shutdown, worker.largeSlot);
  try {
    if (job.cancelRequested) throw new Cancelled();
    if (job.attempts >= MAX_ATTEMPTS) {
      const cause = job.progress?.lastError ?? 'it was killed or ran out of memory';
      throw new Refusal(
        `The worker stopped ${MAX_ATTEMPTS} times without getting further (${cause}). Try a smaller file, or tell whoever hosts the bot.`,
      );
    }
    await attempt.begin((err) => log.warn({ err, importId: job.id }, 'Could not store progress'));
    return await planAndWrite({ store, settings, job, writer, attempt });
  } catch (error) {
    await attempt.end();
    const result = resultOf(error);
    if (result) {
      await writer.abandon();
      // Past its lease, this worker could discard what another has finished.
      await writer.confirm();
      await handlerOf(job.task).discard?.(job.task, job, worker);
      return result;
    }
    const isHandedBack = shutdown.aborted || error instanceof SlotTaken;
    await (isHandedBack ? attempt.handBack() : attempt.save({ lastError: messageOf(error) }));
    throw error;
  } finally {
    await attempt.end();
  }
}

/** Plans, then writes; or goes on where an earlier try stopped. */
async function planAndWrite(context: JobContext): Promise<JobResult> {
  const { job, writer, attempt } = context;
  const { expected } = attempt.progress;
  if (expected && writer.pending?.inPlace) {
    await writer.finishInPlace(attempt);
    return expected;
  }
  // A half-built catalogue is planned afresh, and the writer resumes it only if the plan is the same.
  const { result, change } = await handlerOf(job.task).plan(job.task, context);
  if (change) {
    await attempt.save({ expected: result });
    await writer.write(change, attempt);
  } else await writer.abandon();
  return result;
}

/** Null for an error that another try may not meet. */
function resultOf(error: unknown): JobResult | null {
  if (error instanceof Cancelled) return { status: 'cancelled' };
  if (error instanceof StorageRefused)
    return { status: 'failed', reason: `${error.message} Tell whoever hosts the bot.` };
  return error instanceof Refusal ? { status: 'failed', reason: error.message } : null;
}
