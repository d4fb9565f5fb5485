import { setFlagsFromString } from 'node:v8';
import type { Deps } from '../../actions/context.ts';
import type { Job } from '../../data/job-types.ts';
import type { JobQueue } from '../../jobs/queue.ts';
import type { JobReporter, WorkerContext } from '../../jobs/run-job.ts';
import { startWorker } from '../../jobs/worker.ts';
import type { Log } from '../../support/log.ts';
import type { Defer } from './shutdown.ts';

/** Loads discord.js only once an import has come from Discord. */
function lazyReporter({ store, settings }: Deps, log: Log): JobReporter {
  let reporter: Promise<JobReporter> | undefined;
  const load = async () => {
    const [{ discordReporter }, { createRest }] = await Promise.all([
      import('../../views/job-reporter.ts'),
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

export function runWorker(
  deps: Deps,
  queue: JobQueue,
  log: Log,
  defer: Defer,
  onResult: WorkerContext['onResult'],
): void {
  // Left alone on a large machine, the heap grows to four times what is in use before it is collected.
  setFlagsFromString('--heap-growing-percent=30');
  const worker = startWorker({ ...deps, log, reporter: lazyReporter(deps, log), onResult }, queue);
  defer(() => worker.stop());
}
