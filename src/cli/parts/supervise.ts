import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import type { Log } from '../../support/log.ts';
import { packagePath } from '../../support/package.ts';
import { LATE, within } from '../../support/time.ts';
import type { Defer } from './shutdown.ts';

const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 10_000;
/** A worker that lived this long did not fail at starting. */
const HEALTHY_AFTER_MS = 10_000;
const STOP_WITHIN_MS = 30_000;

/** Runs the worker as a child process, and starts it again whenever it ends. It stops if this process dies. */
export function superviseWorker(
  variables: Record<string, string>,
  log: Log,
  shutdown: AbortSignal,
  defer: Defer,
): void {
  let child: ChildProcess | null = null;
  let restart: NodeJS.Timeout | undefined;
  let isStopping = false;
  let pauseMs = FIRST_PAUSE_MS;

  function launch(): void {
    const started = Date.now();
    child = fork(packagePath('dist/cli/main.js'), ['worker'], {
      env: { ...process.env, ...variables },
      execArgv: [],
      stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
    });
    child.on('error', (err) => log.error({ err }, 'Could not run the worker'));
    // Unlike `exit`, this also comes when the process could not be started.
    child.on('close', (code, signal) => {
      child = null;
      if (isStopping || shutdown.aborted) return;
      pauseMs =
        Date.now() - started > HEALTHY_AFTER_MS ? FIRST_PAUSE_MS : Math.min(LONGEST_PAUSE_MS, pauseMs * 2);
      log.warn({ code, signal }, 'The worker ended, and is being started again');
      restart = setTimeout(launch, pauseMs);
    });
  }

  launch();
  defer(async () => {
    isStopping = true;
    clearTimeout(restart);
    const running = child;
    if (!running) return;
    running.kill('SIGTERM');
    if ((await within(STOP_WITHIN_MS, once(running, 'close'))) === LATE) running.kill('SIGKILL');
  });
}
