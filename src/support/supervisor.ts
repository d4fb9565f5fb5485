import type { ChildProcess } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from './errors.ts';
import { TIMED_OUT, withTimeout } from './time.ts';

const STOP_WITHIN_MS = 30_000;
const FIRST_PAUSE_MS = 250;
const MAX_PAUSE_MS = 10_000;
/** A process that lived this long did not fail at starting. */
const HEALTHY_AFTER_MS = 10_000;

export interface SupervisedProcess {
  /** Resolves, once the process has ended for any reason, to how: "exit code 1" or "SIGKILL". */
  ended: Promise<string>;
  /** Asks it to shut down, and waits until it has. */
  stop(): Promise<void>;
}

interface SupervisorOptions<Process> {
  name: string;
  /** `previous` is the process that this one replaces. */
  start(previous: Process | undefined): Promise<Process>;
  onProgress(message: string): void;
  signal: AbortSignal;
}

/** Starts a process on first demand, and again whenever it dies, until `signal` aborts. */
export class Supervisor<Process extends SupervisedProcess> {
  /** Undefined until one has started. */
  latest: Process | undefined;
  readonly #options: SupervisorOptions<Process>;
  #starting: Promise<Process> | undefined;
  #pauseMs = FIRST_PAUSE_MS;

  constructor(options: SupervisorOptions<Process>) {
    this.#options = options;
  }

  /** Resolves once the process runs. After a failed first start, the next call tries again. */
  async ensureRunning(): Promise<void> {
    this.#starting ??= this.#start().catch((error) => {
      this.#starting = undefined;
      throw error;
    });
    await this.#starting;
  }

  /** To be called after `signal` has aborted. */
  async stop(): Promise<void> {
    const running = await this.#starting?.catch(() => undefined);
    await running?.stop();
  }

  async #start(): Promise<Process> {
    const started = await this.#options.start(this.latest);
    const startedAt = performance.now();
    this.latest = started;
    void started.ended.then((how) => {
      if (this.#options.signal.aborted) return;
      if (performance.now() - startedAt > HEALTHY_AFTER_MS) this.#pauseMs = FIRST_PAUSE_MS;
      this.#starting = this.#restart(how);
      this.#starting.catch(() => {});
    });
    return started;
  }

  /** Rejects only when aborted. */
  async #restart(how: string): Promise<Process> {
    const { name, onProgress, signal } = this.#options;
    onProgress(`${name} stopped unexpectedly (${how}), and is being started again.`);
    for (;;) {
      await sleep(this.#pauseMs, undefined, { signal });
      this.#pauseMs = Math.min(this.#pauseMs * 2, MAX_PAUSE_MS);
      try {
        const started = await this.#start();
        onProgress(`${name} is running again.`);
        return started;
      } catch (error) {
        signal.throwIfAborted();
        onProgress(messageOf(error));
      }
    }
  }
}

/** Unlike `exit`, the event `close` also comes for a process that could not be started. */
export const endingOf = (child: ChildProcess): Promise<string> =>
  new Promise((resolve) => {
    const end = (code: number | null, signal: string | null) => resolve(signal ?? `exit code ${code}`);
    child.once(child.pid === undefined ? 'close' : 'exit', end);
  });

/** Asks a process to stop, and kills it if it takes too long. */
export async function stopProcess(
  send: (signal: NodeJS.Signals) => unknown,
  ended: Promise<string>,
): Promise<void> {
  send('SIGTERM');
  if ((await withTimeout(STOP_WITHIN_MS, ended)) === TIMED_OUT) send('SIGKILL');
  await ended;
}
