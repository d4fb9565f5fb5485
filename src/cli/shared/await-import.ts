import type { Deps } from '../../actions/context.ts';
import type { Job } from '../../data/jobs/types.ts';
import { JobQueue } from '../../jobs/queue.ts';
import type { GuildId } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import { createLog } from '../../support/log.ts';
import type { Settings } from '../../support/settings.ts';
import { pluralize } from '../../support/words.ts';
import { firstRowsLines, lostAudioText, progressText, rowsText } from '../../views/jobs/text.ts';
import { bootstrap, printStatus } from './bootstrap.ts';
import { resultOf } from './queue-job.ts';
import { runWorker } from './run-worker.ts';
import { shutdownSignal, withCleanUp } from './shutdown.ts';

const LOOK_FOR_WORKER_EVERY_MS = 2000;
const REJECTIONS_SHOWN = 10;

export interface ImportFlags {
  guild: GuildId;
  replace?: boolean;
  json?: boolean;
}

/** Redraws one line on a terminal; elsewhere it adds a line every few seconds. */
function progressLine() {
  const { isTTY } = process.stderr;
  let shownAt = 0;
  return {
    show(job: Job) {
      if (!isTTY && Date.now() - shownAt < 5000) return;
      shownAt = Date.now();
      process.stderr.write(isTTY ? `\r\x1b[K${progressText(job)}` : `${progressText(job)}\n`);
    },
    end: () => isTTY && process.stderr.write('\r\x1b[K'),
  };
}

/** Queues an import or a scan, works on it if no worker does, and prints how it ended. */
export async function awaitImport(
  given: Settings,
  { json }: ImportFlags,
  enqueue: (deps: Deps, queue: JobQueue) => Promise<Job>,
): Promise<void> {
  await withCleanUp(async (defer) => {
    const { store, settings: loaded } = await bootstrap(given, { redis: true }, defer);
    // The playground's sample music is in no variable.
    const settings = { ...given, ...loaded };
    const deps = { store, settings };
    const log = createLog({
      ...settings,
      LOG_LEVEL: settings.LOG_LEVEL === 'info' ? 'error' : settings.LOG_LEVEL,
    });
    const queue = new JobQueue(settings, log);
    defer(() => queue.close());
    await queue.connected();

    let lookedAt = 0;
    async function workIfNobodyDoes() {
      if (Date.now() - lookedAt < LOOK_FOR_WORKER_EVERY_MS) return;
      lookedAt = Date.now();
      if (((await queue.workers()) ?? 0) > 0) return;
      lookedAt = Number.POSITIVE_INFINITY;
      runWorker(deps, queue, log, defer, () => {});
    }
    await workIfNobodyDoes();

    const interrupted = shutdownSignal();
    const job = await enqueue(deps, queue);
    const isScan = job.task.kind === 'scan';
    const line = progressLine();
    const result = await resultOf(store, job, async (current) => {
      line.show(current);
      if (interrupted.aborted && !current.cancelRequested) await store.jobs.requestCancel(job);
      await workIfNobodyDoes();
    }).finally(line.end);
    if (result.status !== 'imported') {
      throw new Refusal(
        `${'reason' in result ? result.reason : `The ${isScan ? 'scan' : 'import'} was cancelled.`} The catalogue is as it was.`,
      );
    }

    const { counts, removed, total, warnings, outline, firstTracks } = result.findings;
    const remarks = [
      isScan && outline.summary,
      ...outline.notes,
      ...warnings.first,
      lostAudioText(result.findings),
      !isScan && firstRowsLines(firstTracks),
    ];
    for (const remark of remarks) if (remark) printStatus(remark);
    if (counts.rejected > 0) {
      const lines = (await store.importFiles.rejected(job.id))?.toString().trim().split(/\r?\n/) ?? [];
      const whole = isScan
        ? '/catalog history has the list of rejected files.'
        : 'playlist-bot preview --json lists every rejected row.';
      printStatus([...lines.slice(0, REJECTIONS_SHOWN + 1), whole].join('\n'));
    }
    const summary = `${rowsText(job, counts)}. The catalogue has ${pluralize(total, 'track')}.`;
    console.log(json ? JSON.stringify({ ...counts, removed }) : summary);
  });
}
