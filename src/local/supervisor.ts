import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../support/errors.ts';
import type { RunningService } from './launch.ts';

const LONGEST_PAUSE_MS = 30_000;

interface Supervision {
  name: string;
  /** Given no port the first time, and the same port ever after. */
  start(port?: number): Promise<RunningService>;
  onProgress(message: string): void;
  signal: AbortSignal;
}

/** Starts a service on first demand, and again whenever it dies, until `signal` aborts. */
export class Supervisor {
  readonly #supervision: Supervision;
  #current: Promise<RunningService> | undefined;
  #port: number | undefined;

  constructor(supervision: Supervision) {
    this.#supervision = supervision;
  }

  /** Undefined until the service has started once. */
  get port(): number | undefined {
    return this.#port;
  }

  /** Resolves once the service takes connections. After a failed first start, the next call tries again. */
  async demand(): Promise<void> {
    this.#current ??= this.#start().catch((error) => {
      this.#current = undefined;
      throw error;
    });
    await this.#current;
  }

  /** To be called after `signal` has aborted. */
  async stop(): Promise<void> {
    const service = await this.#current?.catch(() => undefined);
    await service?.stop();
  }

  async #start(): Promise<RunningService> {
    const service = await this.#supervision.start(this.#port);
    this.#port = service.port;
    void service.ended.then((how) => {
      if (this.#supervision.signal.aborted) return;
      this.#current = this.#revive(how);
      this.#current.catch(() => {});
    });
    return service;
  }

  /** Rejects only when aborted. */
  async #revive(how: string): Promise<RunningService> {
    const { name, onProgress, signal } = this.#supervision;
    onProgress(`${name} stopped unexpectedly (${how}), and is being started again.`);
    for (let pause = 250; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
      await sleep(pause, undefined, { signal });
      try {
        const service = await this.#start();
        onProgress(`${name} is running again.`);
        return service;
      } catch (error) {
        signal.throwIfAborted();
        onProgress(messageOf(error));
      }
    }
  }
}
