export const DAY_SECONDS = 86_400;
export const DAY_MS = DAY_SECONDS * 1000;

export const LATE = Symbol('late');

/** The promise's value, or `LATE` once the time is up. The work itself goes on. */
export async function within<T>(ms: number, promise: Promise<T>): Promise<T | typeof LATE> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<typeof LATE>((resolve) => {
    timer = setTimeout(resolve, Math.max(0, ms), LATE);
  });
  try {
    return await Promise.race([promise, late]);
  } finally {
    clearTimeout(timer);
  }
}

export interface Repeating {
  /** Waits for a run under way. */
  stop(): Promise<void>;
}

/** Runs `work` again and again, with a pause after each run, so that runs never overlap. */
export function repeat(
  options: { everyMs: number; firstAfterMs?: number; onError(error: unknown): void },
  work: () => Promise<unknown>,
): Repeating {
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
