import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '../support/errors.ts';
import { type Guarded, type Identity, identify, isRunning, type Program, spawnGuarded } from './processes.ts';
import { readRecord, writeRecord } from './records.ts';

const START_LIMIT_MS = 180_000;
const STOP_LIMIT_MS = 30_000;
const POLL_MS = 50;

export interface Waiting {
  onProgress?: ((message: string) => void) | undefined;
  /** Aborting stops what was started, then rejects. */
  signal?: AbortSignal | undefined;
}

export interface RunningService {
  port: number;
  pid: number;
  /** Resolves, once the process has ended for any reason, to how: "exit code 1" or "SIGKILL". */
  ended: Promise<string>;
  /** Asks it to shut down, and waits until it has. */
  stop(): Promise<void>;
  /** As `kill -9`, and waits until it is gone. */
  kill(): Promise<void>;
}

interface Launch extends Program {
  name: string;
  port: number;
  /** What the service prints once it takes connections. */
  ready: string;
  /** What to try when it dies while starting. */
  remedy: string;
}

const tenantFile = (folder: string) => join(folder, 'process.json');

/** Makes sure that no earlier process uses the folder: two on the same files would ruin them. */
export async function vacate(folder: string, name: string): Promise<void> {
  mkdirSync(folder, { recursive: true });
  const tenant = readRecord<{ service: Identity; owner: Identity }>(tenantFile(folder));
  if (!tenant || !isRunning(tenant.service)) return;
  if (isRunning(tenant.owner)) {
    throw new Refusal(`${name} already runs on ${folder}. Stop process ${tenant.owner.pid} first.`);
  }
  try {
    process.kill(tenant.service.pid, 'SIGKILL');
  } catch (error) {
    if (isRunning(tenant.service)) throw error;
  }
  while (isRunning(tenant.service)) await sleep(POLL_MS);
}

/** Starts a service in a vacated folder, and waits until it takes connections. */
export async function launch(service: Launch, { signal }: Waiting): Promise<RunningService> {
  signal?.throwIfAborted();
  const log = join(service.folder, 'output.log');
  if (existsSync(log)) renameSync(log, join(service.folder, 'output.previous.log'));
  const child = await spawnGuarded(service, log);
  const end = async (how: NodeJS.Signals) => {
    child.signal(how);
    const patience = setTimeout(() => child.signal('SIGKILL'), STOP_LIMIT_MS);
    await child.ended;
    clearTimeout(patience);
  };
  try {
    writeRecord(tenantFile(service.folder), { service: identify(child.pid), owner: identify(process.pid) });
    await untilReady(service, child, log, signal);
  } catch (error) {
    await end('SIGKILL');
    throw error;
  }
  const { pid, ended } = child;
  return { port: service.port, pid, ended, stop: () => end('SIGTERM'), kill: () => end('SIGKILL') };
}

async function untilReady(service: Launch, child: Guarded, log: string, signal?: AbortSignal): Promise<void> {
  const deadline = performance.now() + START_LIMIT_MS;
  const refusal = (what: string) =>
    new Refusal(`${service.name} ${what}.${lastWords(log)}\n${service.remedy} Its whole output is in ${log}`);
  let ending: string | undefined;
  void child.ended.then((how) => {
    ending = how;
  });
  for (;;) {
    await sleep(POLL_MS);
    signal?.throwIfAborted();
    if (ending) throw refusal(`stopped while starting (${ending})`);
    if (readFileSync(log, 'utf8').includes(service.ready)) return;
    if (performance.now() > deadline) throw refusal(`did not start within ${START_LIMIT_MS / 1000} seconds`);
  }
}

/** The end of a log, without the indented lines of stack traces. */
function lastWords(log: string): string {
  const lines = readFileSync(log, 'utf8')
    .split('\n')
    .filter((line) => /^\S/.test(line));
  const last = [...new Set(lines.slice(-3))].map((line) => `\n  ${line.slice(0, 300)}`);
  return last.length > 0 ? ` It said:${last.join('')}` : '';
}
