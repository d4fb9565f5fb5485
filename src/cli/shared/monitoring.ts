import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { clusterInfo } from '../../data/cassandra/cluster.ts';
import type { JobResult } from '../../data/jobs/types.ts';
import type { Store } from '../../data/store.ts';
import type { Outcome } from '../../discord/interactions/router.ts';
import type { JobQueue } from '../../jobs/queue.ts';
import { messageOf, Refusal } from '../../support/errors.ts';
import type { Log } from '../../support/log.ts';
import type { Settings } from '../../support/settings.ts';
import { TIMED_OUT, withTimeout } from '../../support/time.ts';
import type { Defer } from './shutdown.ts';

const CHECK_WITHIN_MS = 2000;

/** What a bot or worker counts, for Prometheus. */
export function createMetrics(queue: JobQueue) {
  const registry = new Registry();
  const named = (name: string, help: string) => ({ name: `playlist_${name}`, help, registers: [registry] });
  const interactions = new Histogram({
    ...named('interaction_seconds', 'Time to answer, by handler and outcome.'),
    labelNames: ['handler', 'outcome'],
    buckets: [0.005, 0.025, 0.1, 0.25, 1, 3, 10],
  });
  const jobs = new Counter({
    ...named('imports_total', 'Imports and other jobs that ended, by status.'),
    labelNames: ['status'],
  });
  const rows = new Counter(named('import_rows_total', 'Rows of imported files.'));
  const seconds = new Counter(
    named('import_seconds_total', 'Time spent on imported files; rows over this is the speed.'),
  );
  new Gauge({
    ...named('queue_depth', 'Imports and other jobs that are waiting or running.'),
    async collect() {
      this.set((await queue.depth()) ?? Number.NaN);
    },
  });
  return {
    registry,
    observeInteraction: (handler: string, outcome: Outcome, took: number) =>
      interactions.observe({ handler, outcome }, took),
    observeJob(result: JobResult, took: number) {
      jobs.inc({ status: result.status });
      if (result.status !== 'imported') return;
      rows.inc(result.findings.counts.rows);
      seconds.inc(took);
    },
  };
}

export interface Monitored {
  store: Store;
  log: Log;
  registry: Registry;
  /** The services besides Cassandra, and whether each is up. */
  healthChecks(): Record<string, boolean>;
  /** Services that the role can do without. */
  optional: string[];
}

async function isCassandraUp({ db }: Store): Promise<boolean> {
  const answer = await withTimeout(CHECK_WITHIN_MS, clusterInfo(db)).catch(() => null);
  return answer !== null && answer !== TIMED_OUT;
}

function statusOf(checks: Record<string, boolean>, optional: string[]): 'ok' | 'degraded' | 'down' {
  const down = Object.keys(checks).filter((name) => !checks[name]);
  if (down.length === 0) return 'ok';
  return down.every((name) => optional.includes(name)) ? 'degraded' : 'down';
}

/** Serves `/health` and `/metrics`, if MONITORING_PORT is set. */
export async function serveMonitoring(
  settings: Settings,
  { store, log, registry, healthChecks, optional }: Monitored,
  defer: Defer,
): Promise<void> {
  const { MONITORING_PORT: port, MONITORING_HOST: host } = settings;
  if (port === undefined) return;
  collectDefaultMetrics({ register: registry });
  async function answer(path: string | undefined): Promise<[status: number, type: string, body: string]> {
    if (path === '/metrics') return [200, registry.contentType, await registry.metrics()];
    if (path !== '/health') return [404, 'text/plain', 'There are /health and /metrics.\n'];
    const checks = { cassandra: await isCassandraUp(store), ...healthChecks() };
    const status = statusOf(checks, optional);
    return [status === 'down' ? 503 : 200, 'application/json', `${JSON.stringify({ status, ...checks })}\n`];
  }
  const server = createServer(({ url }, response) => {
    answer(url?.split('?')[0]).then(
      ([status, type, body]) => response.writeHead(status, { 'content-type': type }).end(body),
      () => response.writeHead(500).end(),
    );
  });
  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    throw new Refusal(
      `Monitoring cannot listen on ${host}:${port} (${messageOf(error)}). Set MONITORING_PORT to a free port.`,
    );
  });
  log.info({ port: (server.address() as AddressInfo).port }, 'Serving /health and /metrics');
  defer(() => server.close().closeAllConnections());
}
