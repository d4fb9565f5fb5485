import { ImportQueue } from '../jobs/queue.ts';
import type { GuildId } from '../music/ids.ts';
import { countsText, type Import, progressText } from '../music/imports.ts';
import { Refusal } from '../support/errors.ts';
import { createLog } from '../support/log.ts';
import type { Settings } from '../support/settings.ts';
import { counted } from '../support/words.ts';
import { type ColumnFlags, openWithFlags } from './column-flags.ts';
import { queueFile, resultOf } from './parts/file-import.ts';
import { runWorker } from './parts/run-worker.ts';
import { openServices, tell } from './parts/services.ts';
import { shutdownSignal, withCleanUp } from './parts/shutdown.ts';

const LOOK_FOR_WORKER_EVERY_MS = 2000;
const REJECTIONS_SHOWN = 10;

type Options = ColumnFlags & { guild: GuildId; replace?: boolean; json?: boolean };

/** Redraws one line on a terminal; elsewhere it adds a line every few seconds. */
function progressLine() {
  const { isTTY } = process.stderr;
  let shownAt = 0;
  return {
    show({ progress }: Import) {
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
    const services = await openServices(given, { redis: true }, defer);
    const { store, settings } = services;
    const log = createLog({
      ...settings,
      LOG_LEVEL: settings.LOG_LEVEL === 'info' ? 'error' : settings.LOG_LEVEL,
    });
    const queue = new ImportQueue(settings, log);
    defer(() => queue.close());
    await queue.connected();

    let lookedAt = 0;
    async function workIfNobodyDoes() {
      if (Date.now() - lookedAt < LOOK_FOR_WORKER_EVERY_MS) return;
      lookedAt = Date.now();
      if (((await queue.workers()) ?? 0) > 0) return;
      lookedAt = Number.POSITIVE_INFINITY;
      runWorker(services, queue, log, defer, () => {});
    }
    await workIfNobodyDoes();

    const interrupted = shutdownSignal();
    const job = await queueFile(services, queue, options.guild, path, {
      kind: options.replace ? 'replace' : 'merge',
      columns,
    });
    const line = progressLine();
    const result = await resultOf(store, job, async (current) => {
      line.show(current);
      if (interrupted.aborted && !current.cancelRequested) await store.imports.requestCancel(job);
      await workIfNobodyDoes();
    }).finally(line.end);
    if (result.status !== 'imported') {
      throw new Refusal(
        `${'reason' in result ? result.reason : 'The import was cancelled.'} The catalogue is as it was.`,
      );
    }

    const { counts, removed, total, warnings, outline } = result.findings;
    for (const remark of [...outline.notes, ...warnings.first]) tell(remark);
    if (counts.rejected > 0) {
      const lines = (await store.importFiles.rejected(job.id))?.toString().trim().split(/\r?\n/) ?? [];
      tell(
        [
          ...lines.slice(0, REJECTIONS_SHOWN + 1),
          'playlist-bot preview --json lists every rejected row.',
        ].join('\n'),
      );
    }
    const summary = `${counted(counts.rows, 'row')}: ${countsText(counts)}. The catalogue has ${counted(total, 'track')}.`;
    console.log(options.json ? JSON.stringify({ ...counts, removed }) : summary);
  });
}
