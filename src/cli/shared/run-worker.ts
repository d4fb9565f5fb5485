import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import type { Deps } from '../../actions/context.ts';
import type { Job } from '../../data/jobs/types.ts';
import type { JobQueue } from '../../jobs/queue.ts';
import type { JobReporter, WorkerContext } from '../../jobs/run-job.ts';
import { startWorker } from '../../jobs/worker.ts';
import type { Log } from '../../support/log.ts';
import type { Defer } from './shutdown.ts';

const SMALL_HEAP_BYTES = 100 * 2 ** 20;
const WATCH_HEAP_EVERY_MS = 500;

let wasLarge: boolean | undefined;

/** Loads discord.js only once an import has come from Discord. */
function lazyReporter({ store, settings }: Deps, log: Log): JobReporter {
  let reporter: Promise<JobReporter> | undefined;
  const load = async () => {
    const [{ discordReporter }, { createRest }] = await Promise.all([
      import('../../views/jobs/reporter.ts'),
      import('../../discord/application.ts'),
    ]);
    return discordReporter(store, createRest(settings), log);
  };
  const through = (method: keyof JobReporter) => async (job: Job) => {
    if (!job.origin) return;
    reporter ??= load();
    await (await reporter)[method](job);
  };
  return { progress: through('progress'), finished: through('finished') };
}

/**
 * Left alone on a large machine, the heap grows to four times what is in use before it is collected.
 * That is quick and does no harm while it is small.
 */
function limitHeapGrowth(): void {
  const isLarge = getHeapStatistics().used_heap_size > SMALL_HEAP_BYTES;
  if (isLarge !== wasLarge) setFlagsFromString(`--heap-growing-percent=${isLarge ? 30 : 150}`);
  wasLarge = isLarge;
}

export function runWorker(
  deps: Deps,
  queue: JobQueue,
  log: Log,
  defer: Defer,
  onResult: WorkerContext['onResult'],
): void {
  const watching = setInterval(limitHeapGrowth, WATCH_HEAP_EVERY_MS).unref();
  defer(() => clearInterval(watching));
  const worker = startWorker({ ...deps, log, reporter: lazyReporter(deps, log), onResult }, queue);
  defer(() => worker.stop());
}
