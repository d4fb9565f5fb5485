import { type CatalogWriter, withCatalogWriter } from '../actions/catalog/writer.ts';
import type { Services } from '../actions/context.ts';
import type { ImportKey } from '../data/imports.ts';
import { LeaseTaken } from '../data/leases.ts';
import { ColumnsUnclear } from '../files/types.ts';
import { fileTaskOf, type Import, type ImportResult } from '../music/imports.ts';
import { messageOf, Refusal, StorageRefused } from '../support/errors.ts';
import type { Log } from '../support/log.ts';
import { type Repeating, repeat } from '../support/time.ts';
import { Attempt, Cancelled } from './attempt.ts';
import { carryOut } from './carry-out.ts';
import { type LargeSlot, SlotTaken } from './large-slot.ts';
import { outlineOf } from './read-upload.ts';

const MOST_ATTEMPTS = 5;
const FIRST_REPORT_AFTER_MS = 100;
/** Well within what Discord allows for edits of one reply. */
const REPORT_EVERY_MS = 2000;

/** How an import's progress and result reach whoever asked for it. */
export interface ImportReporter {
  progress(job: Import): Promise<void>;
  finished(job: Import): Promise<void>;
}

export interface Runner extends Services {
  log: Log;
  reporter: ImportReporter;
  shutdown: AbortSignal;
  largeSlot: LargeSlot;
  onResult(result: ImportResult, seconds: number): void;
}

/** Takes an import to its end and reports it. False: it is not this one's turn, so try again later. */
export async function runImport(runner: Runner, key: ImportKey): Promise<boolean> {
  const { store, reporter } = runner;
  let job = await store.imports.get(key);
  if (job && !job.result) {
    if (job.cancelRequested && !job.progress) await store.imports.saveResult(job, { status: 'cancelled' });
    else if (!(await isNext(runner, job)) || !(await runUnderLease(runner, job))) return false;
    job = await store.imports.get(key);
  } else if (!(await store.imports.allOpen()).some(({ id }) => id === key.id)) {
    // The queue can deliver a job twice, and a second report would overwrite what the admin has moved on to.
    return true;
  }
  if (job) {
    await reporter.finished(job);
    await deleteSpentUpload(runner, job);
  }
  await store.imports.close(key);
  return true;
}

/** The file of a preview, or one with unclear columns, waits for the admin's button until it is imported. */
async function deleteSpentUpload({ store }: Runner, job: Import): Promise<void> {
  const uploadId = fileTaskOf(job)?.upload.id;
  const status = job.result?.status ?? '';
  const isSpent = uploadId === job.id ? !['previewed', 'unclear'].includes(status) : status === 'imported';
  if (!uploadId || !isSpent) return;
  // The button may have been pressed twice.
  const waiting = await store.imports.unfinished(job.guildId);
  if (!waiting.some((other) => fileTaskOf(other)?.upload.id === uploadId))
    await store.importFiles.deleteUpload(uploadId);
}

/** One that has begun keeps its turn, even against an older one whose upload was slower. */
async function isNext({ store }: Runner, { guildId, id }: Import): Promise<boolean> {
  const unfinished = await store.imports.unfinished(guildId);
  const next = unfinished.find((job) => job.progress) ?? unfinished[0];
  return !next || next.id === id;
}

async function runUnderLease(runner: Runner, queued: Import): Promise<boolean> {
  const { store, log, largeSlot } = runner;
  let reporting: Repeating | undefined;
  try {
    if (!queued.cancelRequested) largeSlot.claim(queued.id, fileTaskOf(queued)?.upload.bytes ?? 0);
    return await withCatalogWriter(store, queued.guildId, 0, async (writer) => {
      // Read under the lease: another worker may have ended this import, or begun another, a moment ago.
      const job = await store.imports.get(queued);
      if (!job || job.result || (writer.pending && writer.pending.id !== job.id)) return false;
      const started = performance.now();
      reporting = reportProgress(runner, queued);
      const result = await conclude(runner, job, writer);
      await writer.confirm();
      await store.imports.saveResult(job, result);
      const seconds = (performance.now() - started) / 1000;
      log.info({ guildId: job.guildId, importId: job.id, status: result.status, seconds }, 'An import ended');
      runner.onResult(result, seconds);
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
function reportProgress({ store, log, reporter }: Runner, key: ImportKey): Repeating {
  const onError = (err: unknown) => log.warn({ err, importId: key.id }, 'Could not report progress');
  return repeat({ everyMs: REPORT_EVERY_MS, firstAfterMs: FIRST_REPORT_AFTER_MS, onError }, async () => {
    const job = await store.imports.get(key);
    if (job?.progress && !job.result) await reporter.progress(job);
  });
}

async function conclude(runner: Runner, job: Import, writer: CatalogWriter): Promise<ImportResult> {
  const { store, log, shutdown } = runner;
  // A commit whose answer was lost stands, whatever was asked or counted since.
  const expected = job.progress?.expected;
  if (expected && !writer.pending && (await store.catalogs.changeById(job.guildId, job.id))) return expected;

  const attempt = new Attempt(job, store.imports, shutdown, runner.largeSlot);
  try {
    if (job.cancelRequested) throw new Cancelled();
    if (job.attempts >= MOST_ATTEMPTS) {
      const cause = job.progress?.lastError ?? 'it was killed or ran out of memory';
      throw new Refusal(
        `The worker stopped ${MOST_ATTEMPTS} times without getting further (${cause}). Try a smaller file, or tell whoever hosts the bot.`,
      );
    }
    await attempt.begin((err) => log.warn({ err, importId: job.id }, 'Could not store progress'));
    return await carryOut(runner, job, writer, attempt);
  } catch (error) {
    await attempt.end();
    const result = resultOf(error);
    if (result) {
      await writer.abandon();
      return result;
    }
    const isHandedBack = shutdown.aborted || error instanceof SlotTaken;
    await (isHandedBack ? attempt.handBack() : attempt.save({ lastError: messageOf(error) }));
    throw error;
  } finally {
    await attempt.end();
  }
}

/** Null for an error that another try may not meet. */
function resultOf(error: unknown): ImportResult | null {
  if (error instanceof Cancelled) return { status: 'cancelled' };
  if (error instanceof ColumnsUnclear)
    return { status: 'unclear', reason: error.message, outline: outlineOf(error.layout) };
  if (error instanceof StorageRefused)
    return { status: 'failed', reason: `${error.message} Tell whoever hosts the bot.` };
  return error instanceof Refusal ? { status: 'failed', reason: error.message } : null;
}
