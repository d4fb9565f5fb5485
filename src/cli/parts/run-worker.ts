import { setFlagsFromString } from 'node:v8';
import type { Services } from '../../actions/context.ts';
import type { ImportQueue } from '../../jobs/queue.ts';
import type { ImportReporter, Runner } from '../../jobs/run-import.ts';
import { startImportWorker } from '../../jobs/worker.ts';
import type { Import } from '../../music/imports.ts';
import type { Log } from '../../support/log.ts';
import type { Defer } from './shutdown.ts';

/** Loads discord.js only once an import has come from Discord. */
function lazyReporter({ store, settings }: Services, log: Log): ImportReporter {
  let reporter: Promise<ImportReporter> | undefined;
  const load = async () => {
    const [{ discordReporter }, { createRest }] = await Promise.all([
      import('../../commands/catalog/report.ts'),
      import('../../discord/application.ts'),
    ]);
    return discordReporter(store, createRest(settings), log);
  };
  const through = (method: keyof ImportReporter) => async (job: Import) => {
    if (!job.origin) return;
    reporter ??= load();
    await (await reporter)[method](job);
  };
  return { progress: through('progress'), finished: through('finished') };
}

export function runWorker(
  services: Services,
  queue: ImportQueue,
  log: Log,
  defer: Defer,
  onResult: Runner['onResult'],
): void {
  // Left alone on a large machine, the heap grows to four times what is in use before it is collected.
  setFlagsFromString('--heap-growing-percent=30');
  const worker = startImportWorker(
    { ...services, log, reporter: lazyReporter(services, log), onResult },
    queue,
  );
  defer(() => worker.stop());
}
