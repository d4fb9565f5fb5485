import { startHousekeeping } from '../jobs/housekeeping.ts';
import { JobQueue } from '../jobs/queue.ts';
import { createLog } from '../support/log.ts';
import type { Settings } from '../support/settings.ts';
import { withTimeout } from '../support/time.ts';
import { bootstrap } from './shared/bootstrap.ts';
import { createMetrics, serveMonitoring } from './shared/monitoring.ts';
import { runWorker } from './shared/run-worker.ts';
import { runUntilStopped, untilAborted } from './shared/shutdown.ts';

const STOP_HOUSEKEEPING_WITHIN_MS = 2000;

export const worker = (given: Settings): Promise<void> =>
  runUntilStopped(async (defer, signal) => {
    const deps = await bootstrap(given, { redis: true, signal }, defer);
    const { store, settings } = deps;
    const log = createLog(settings).child({ role: 'worker' });
    const queue = new JobQueue(settings, log);
    defer(() => queue.close());
    const housekeeping = startHousekeeping(store, queue, log);
    defer(() => withTimeout(STOP_HOUSEKEEPING_WITHIN_MS, housekeeping.stop()));
    const { registry, observeJob } = createMetrics(queue);
    await serveMonitoring(
      settings,
      { store, log, registry, healthChecks: () => ({ redis: queue.isUp }), optional: [] },
      defer,
    );
    runWorker(deps, queue, log, defer, observeJob);
    log.info('The worker is ready');
    await untilAborted(signal);
  });
