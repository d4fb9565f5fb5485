import { type CatalogWriter, withCatalogWriter } from '../actions/catalog/writer.ts';
import type { Services } from '../actions/context.ts';
import type { ImportKey } from '../data/imports.ts';
import { LeaseTaken } from '../data/leases.ts';
import { ColumnsUnclear } from '../files/types.ts';
import { fileTaskOf, type Import, type ImportResult } from '../music/imports.ts';
import { messageOf, Refusal } from '../support/errors.ts';
import type { Log } from '../support/log.ts';
import { Attempt, Cancelled } from './attempt.ts';
import { carryOut } from './carry-out.ts';
import { outlineOf } from './read-upload.ts';

const MOST_ATTEMPTS = 5;

/** How an import's progress and result reach whoever asked for it. */
export interface ImportReporter {
  progress(job: Import): Promise<void>;
  finished(job: Import): Promise<void>;
}

export interface Runner extends Services {
  log: Log;
  reporter: ImportReporter;
  shutdown: AbortSignal;
  onResult(result: ImportResult, seconds: number): void;
}

/** Takes an import to its end and reports it. False: it is not this one's turn, so try again later. */
export async function runImport(runner: Runner, key: ImportKey): Promise<boolean> {
  const { store, reporter } = runner;
  const [first] = await store.imports.unfinished(key.guildId);
  let job = await store.imports.get(key);
  if (job && !job.result) {
    if (job.cancelRequested && !job.progress) await store.imports.saveResult(job, { status: 'cancelled' });
    else if (first && first.id !== job.id) return false;
    else if (!(await runUnderLease(runner, key))) return false;
    job = await store.imports.get(key);
  }
  if (job) {
    await reporter.finished(job);
    // The file of a preview, or one with unclear columns, waits for the admin's button.
    const isSpent =
      fileTaskOf(job)?.upload.id === job.id && !['previewed', 'unclear'].includes(job.result?.status ?? '');
    if (isSpent) await store.importFiles.deleteUpload(job.id);
  }
  await store.imports.close(key);
  return true;
}

async function runUnderLease(runner: Runner, key: ImportKey): Promise<boolean> {
  const { store, log } = runner;
  try {
    await withCatalogWriter(store, key.guildId, 0, async (writer) => {
      // Read under the lease: another worker may have ended it a moment ago.
      const job = await store.imports.get(key);
      if (!job || job.result) return;
      const started = performance.now();
      const result = await conclude(runner, job, writer);
      await store.imports.saveResult(job, result);
      const seconds = (performance.now() - started) / 1000;
      log.info({ guildId: job.guildId, importId: job.id, status: result.status, seconds }, 'An import ended');
      runner.onResult(result, seconds);
    });
    return true;
  } catch (error) {
    if (error instanceof LeaseTaken) return false;
    throw error;
  }
}

async function conclude(runner: Runner, job: Import, writer: CatalogWriter): Promise<ImportResult> {
  const { store, log, reporter, shutdown } = runner;
  if (writer.pending && writer.pending.id !== job.id) await writer.abandon();
  const expected = job.progress?.expected;
  if (expected && (await store.catalogs.changeById(job.guildId, job.id))) return expected;

  const attempt = new Attempt(job, store.imports, shutdown);
  try {
    if (job.cancelRequested) throw new Cancelled();
    if (job.attempts >= MOST_ATTEMPTS) {
      const cause = job.progress?.lastError ?? 'it was killed or ran out of memory';
      throw new Refusal(
        `The worker stopped ${MOST_ATTEMPTS} times without getting further (${cause}). Try a smaller file, or tell whoever hosts the bot.`,
      );
    }
    const onError = (err: unknown) => log.warn({ err, importId: job.id }, 'Could not report progress');
    await attempt.begin((running) => reporter.progress(running), onError);
    return await carryOut(runner, job, writer, attempt);
  } catch (error) {
    await attempt.end();
    const result = resultOf(error);
    if (result) {
      await writer.abandon();
      return result;
    }
    await (shutdown.aborted ? attempt.handBack() : attempt.save({ lastError: messageOf(error) }));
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
  return error instanceof Refusal ? { status: 'failed', reason: error.message } : null;
}
