import { once } from 'node:events';
import { describeFailure } from './failure.ts';

/** Aborts on Ctrl-C, on SIGTERM, when the terminal closes, and when a supervising parent is gone. */
export function shutdownSignal(): AbortSignal {
  const controller = new AbortController();
  // The listeners stay: npm passes on a Ctrl-C that the terminal has already sent.
  for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect'])
    process.on(event, () => controller.abort());
  // The parent may have died while this process was still loading.
  if (process.connected === false) controller.abort();
  return controller.signal;
}

export async function untilAborted(signal: AbortSignal): Promise<void> {
  if (!signal.aborted) await once(signal, 'abort');
}

export type Defer = (cleanUp: () => unknown) => void;

/** Runs what `work` deferred, last first, however it ends. */
export async function withCleanUp<T>(work: (defer: Defer) => Promise<T>): Promise<T> {
  const steps: (() => unknown)[] = [];
  try {
    return await work((cleanUp) => steps.push(cleanUp));
  } finally {
    for (const step of steps.reverse())
      await Promise.resolve()
        .then(step)
        .catch(async (error: unknown) => console.error(await describeFailure(error)));
  }
}

/** For a role that runs until it is told to stop, which is no failure even while it is starting. */
export async function runUntilStopped(
  work: (defer: Defer, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const signal = shutdownSignal();
  await withCleanUp((defer) => work(defer, signal)).catch((error: unknown) => {
    if (!signal.aborted) throw error;
  });
}
