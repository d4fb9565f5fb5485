import { startHousekeeping } from '../jobs/housekeeping.ts';
import { ImportQueue } from '../jobs/queue.ts';
import { createLog } from '../support/log.ts';
import type { Settings } from '../support/settings.ts';
import { within } from '../support/time.ts';
import { createMetrics, serveMonitoring } from './parts/monitoring.ts';
import { runWorker } from './parts/run-worker.ts';
import { openServices } from './parts/services.ts';
import { runUntilStopped, untilAborted } from './parts/shutdown.ts';

export const worker = (given: Settings): Promise<void> =>
  runUntilStopped(async (defer, signal) => {
    const services = await openServices(given, { redis: true, signal }, defer);
    const { store, settings } = services;
    const log = createLog(settings).child({ role: 'worker' });
    const queue = new ImportQueue(settings, log);
    defer(() => queue.close());
    const housekeeping = startHousekeeping(store, log);
    defer(() => within(2000, housekeeping.stop()));
    const { registry, observeImport } = createMetrics(queue);
    await serveMonitoring(
      settings,
      { store, log, registry, parts: () => ({ redis: queue.isUp }), optional: [] },
      defer,
    );
    runWorker(services, queue, log, defer, observeImport);
    log.info('The worker is ready');
    await untilAborted(signal);
  });
