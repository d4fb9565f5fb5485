import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '../support/errors.ts';
import { type SupervisedProcess, stopProcess } from '../support/supervisor.ts';
import {
  type GuardedProcess,
  identify,
  isRunning,
  type ProcessIdentity,
  type Program,
  spawnGuarded,
} from './processes.ts';
import { readRecord, writeRecord } from './records.ts';

const START_LIMIT_MS = 180_000;
const POLL_MS = 50;

export interface StartOptions {
  onProgress?: ((message: string) => void) | undefined;
  /** Aborting stops what was started, then rejects. */
  signal?: AbortSignal | undefined;
}

export interface RunningService extends SupervisedProcess {
  port: number;
  pid: number;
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

const processFile = (folder: string) => join(folder, 'process.json');

/** Makes sure that no earlier process uses the folder: two on the same files would ruin them. */
export async function killStaleProcess(folder: string, name: string): Promise<void> {
  mkdirSync(folder, { recursive: true });
  const previous = readRecord<{ service: ProcessIdentity; owner: ProcessIdentity }>(processFile(folder));
  if (!previous || !isRunning(previous.service)) return;
  if (isRunning(previous.owner)) {
    throw new Refusal(`${name} already runs on ${folder}. Stop process ${previous.owner.pid} first.`);
  }
  try {
    process.kill(previous.service.pid, 'SIGKILL');
  } catch (error) {
    if (isRunning(previous.service)) throw error;
  }
  while (isRunning(previous.service)) await sleep(POLL_MS);
}

/** Starts a service in a folder that no process uses, and waits until it takes connections. */
export async function launch(service: Launch, { signal }: StartOptions): Promise<RunningService> {
  signal?.throwIfAborted();
  const log = join(service.folder, 'output.log');
  if (existsSync(log)) renameSync(log, join(service.folder, 'output.previous.log'));
  const child = await spawnGuarded(service, log);
  const kill = async () => {
    child.signal('SIGKILL');
    await child.ended;
  };
  try {
    writeRecord(processFile(service.folder), { service: identify(child.pid), owner: identify(process.pid) });
    await untilReady(service, child, log, signal);
  } catch (error) {
    await kill();
    throw error;
  }
  const { pid, ended } = child;
  return { port: service.port, pid, ended, stop: () => stopProcess(child.signal, ended), kill };
}

async function untilReady(
  service: Launch,
  child: GuardedProcess,
  log: string,
  signal?: AbortSignal,
): Promise<void> {
  const deadline = performance.now() + START_LIMIT_MS;
  const refusal = (what: string) =>
    new Refusal(`${service.name} ${what}.${logTail(log)}\n${service.remedy} Its whole output is in ${log}`);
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
function logTail(log: string): string {
  const lines = readFileSync(log, 'utf8')
    .split('\n')
    .filter((line) => /^\S/.test(line));
  const last = [...new Set(lines.slice(-3))].map((line) => `\n  ${line.slice(0, 300)}`);
  return last.length > 0 ? ` It said:${last.join('')}` : '';
}
