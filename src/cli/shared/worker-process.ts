import { fork } from 'node:child_process';
import type { Log } from '../../support/log.ts';
import { packagePath } from '../../support/package.ts';
import { endingOf, type SupervisedProcess, Supervisor, stopProcess } from '../../support/supervisor.ts';
import type { Defer } from './shutdown.ts';

/** It stops by itself if this process dies, since its channel to this one then closes. */
function forkWorker(variables: Record<string, string>, log: Log): SupervisedProcess {
  const child = fork(packagePath('dist/cli/main.js'), ['worker'], {
    env: { ...process.env, ...variables },
    execArgv: [],
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
  });
  child.on('error', (err) => log.error({ err }, 'Could not run the worker'));
  const ended = endingOf(child);
  return { ended, stop: () => stopProcess((signal) => child.kill(signal), ended) };
}

/** Runs the worker as a child process, and starts it again whenever it ends. */
export function superviseWorker(
  variables: Record<string, string>,
  log: Log,
  shutdown: AbortSignal,
  defer: Defer,
): Promise<void> {
  const stopping = new AbortController();
  const supervisor = new Supervisor({
    name: 'The worker',
    start: async () => forkWorker(variables, log),
    onProgress: (message) => log.warn(message),
    signal: AbortSignal.any([shutdown, stopping.signal]),
  });
  defer(() => {
    stopping.abort();
    return supervisor.stop();
  });
  return supervisor.ensureRunning();
}
