import type { Job } from '../data/job-types.ts';
import { JobQueue } from '../jobs/queue.ts';
import type { GuildId } from '../music/ids.ts';
import { Refusal } from '../support/errors.ts';
import { createLog } from '../support/log.ts';
import type { Settings } from '../support/settings.ts';
import { pluralize } from '../support/words.ts';
import { countsText, progressText } from '../views/job-text.ts';
import { bootstrap, printStatus } from './shared/bootstrap.ts';
import { type ColumnFlags, openWithFlags } from './shared/column-flags.ts';
import { queueFile, resultOf } from './shared/file-import.ts';
import { runWorker } from './shared/run-worker.ts';
import { shutdownSignal, withCleanUp } from './shared/shutdown.ts';

const LOOK_FOR_WORKER_EVERY_MS = 2000;
const REJECTIONS_SHOWN = 10;

type Options = ColumnFlags & { guild: GuildId; replace?: boolean; json?: boolean };

/** Redraws one line on a terminal; elsewhere it adds a line every few seconds. */
function progressLine() {
  const { isTTY } = process.stderr;
  let shownAt = 0;
  return {
    show({ progress }: Job) {
      if (!isTTY && Date.now() - shownAt < 5000) return;
      shownAt = Date.now();
      process.stderr.write(isTTY ? `\r\x1b[K${progressText(progress)}` : `${progressText(progress)}\n`);
    },
    end: () => isTTY && process.stderr.write('\r\x1b[K'),
  };
}

export async function importFile(path: string, options: Options, given: Settings): Promise<void> {
  const { columns } = await openWithFlags(path, options, given);
  await withCleanUp(async (defer) => {
    const deps = await bootstrap(given, { redis: true }, defer);
    const { store, settings } = deps;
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
    const job = await queueFile(deps, queue, options.guild, path, {
      kind: options.replace ? 'replace' : 'merge',
      columns,
    });
    const line = progressLine();
    const result = await resultOf(store, job, async (current) => {
      line.show(current);
      if (interrupted.aborted && !current.cancelRequested) await store.jobs.requestCancel(job);
      await workIfNobodyDoes();
    }).finally(line.end);
    if (result.status !== 'imported') {
      throw new Refusal(
        `${'reason' in result ? result.reason : 'The import was cancelled.'} The catalogue is as it was.`,
      );
    }

    const { counts, removed, total, warnings, outline } = result.findings;
    for (const remark of [...outline.notes, ...warnings.first]) printStatus(remark);
    if (counts.rejected > 0) {
      const lines = (await store.importFiles.rejected(job.id))?.toString().trim().split(/\r?\n/) ?? [];
      printStatus(
        [
          ...lines.slice(0, REJECTIONS_SHOWN + 1),
          'playlist-bot preview --json lists every rejected row.',
        ].join('\n'),
      );
    }
    const summary = `${pluralize(counts.rows, 'row')}: ${countsText(counts)}. The catalogue has ${pluralize(total, 'track')}.`;
    console.log(options.json ? JSON.stringify({ ...counts, removed }) : summary);
  });
}
