export const DAY_SECONDS = 86_400;
export const DAY_MS = DAY_SECONDS * 1000;

export const TIMED_OUT = Symbol('timed out');

/** The promise's value, or `TIMED_OUT` once the time is up. The work itself goes on. */
export async function withTimeout<T>(ms: number, promise: Promise<T>): Promise<T | typeof TIMED_OUT> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise<typeof TIMED_OUT>((resolve) => {
    timer = setTimeout(resolve, Math.max(0, ms), TIMED_OUT);
  });
  try {
    return await Promise.race([promise, timeout]);
  } finally {
    clearTimeout(timer);
  }
}

export interface Interval {
  /** Waits for a run under way. */
  stop(): Promise<void>;
}

/** Runs `work` again and again, with a pause after each run, so that runs never overlap. */
export function startInterval(
  options: { everyMs: number; firstAfterMs?: number; onError(error: unknown): void },
  work: () => Promise<unknown>,
): Interval {
  let stopped = false;
  let running: Promise<unknown> = Promise.resolve();
  const run = () => {
    running = work()
      .catch(options.onError)
      .then(() => {
        if (!stopped) timer = setTimeout(run, options.everyMs).unref();
      });
  };
  let timer = setTimeout(run, options.firstAfterMs ?? options.everyMs).unref();
  return {
    async stop() {
      stopped = true;
      clearTimeout(timer);
      await running;
    },
  };
}
