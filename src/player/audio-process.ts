import { type ChildProcess, fork } from 'node:child_process';
import { EventEmitter } from 'node:events';
import type { GuildId } from '../music/ids.ts';
import type { Log } from '../support/log.ts';
import { packagePath } from '../support/package.ts';
import { endingOf, type SupervisedProcess, Supervisor, stopProcess } from '../support/supervisor.ts';
import type { AudioSetup, GuildOrder, Order, Report } from './audio/protocol.ts';

interface Events {
  report: [Report];
  /** A new process has replaced one that died, and knows nothing of any server. */
  restart: [];
}

/** The process leads a group of its own, so this reaches any ffmpeg that it leaves behind. */
function killGroup({ pid }: ChildProcess): void {
  try {
    if (pid) process.kill(-pid, 'SIGKILL');
  } catch {
    // The group is empty, as it is after any orderly end.
  }
}

/** The bot's end of the audio process, which is started again whenever it dies. */
export class AudioProcess extends EventEmitter<Events> {
  readonly #stopping = new AbortController();
  readonly #supervisor: Supervisor<SupervisedProcess>;
  #child: ChildProcess | null = null;

  constructor(setup: AudioSetup, log: Log) {
    super();
    this.#supervisor = new Supervisor({
      name: 'The audio process',
      start: async (previous) => {
        const started = this.#fork(setup, log);
        if (previous) this.emit('restart');
        return started;
      },
      onProgress: (message) => log.warn(message),
      signal: this.#stopping.signal,
    });
  }

  get pid(): number | undefined {
    return this.#child?.pid;
  }

  start(): Promise<void> {
    return this.#supervisor.ensureRunning();
  }

  send(guildId: GuildId, order: GuildOrder): void {
    this.#send({ ...order, guildId });
  }

  stop(): Promise<void> {
    this.#stopping.abort();
    return this.#supervisor.stop();
  }

  /** An order that a dying process misses is given again after the restart. */
  #send(order: Order): void {
    this.#child?.send(order, () => {});
  }

  #fork(setup: AudioSetup, log: Log): SupervisedProcess {
    const child = fork(packagePath('dist/player/audio/main.js'), {
      execArgv: [],
      stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
      detached: process.platform !== 'win32',
    });
    this.#child = child;
    child.on('error', (err) => log.error({ err }, 'Could not run the audio process'));
    child.on('message', (report: Report) => this.emit('report', report));
    this.#send({ type: 'setup', ...setup });
    const ended = endingOf(child).finally(() => killGroup(child));
    return { ended, stop: () => stopProcess((signal) => child.kill(signal), ended) };
  }
}
