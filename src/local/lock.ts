import { setTimeout as sleep } from 'node:timers/promises';
import { lock } from 'proper-lockfile';

/** How long the lock of a process that died keeps others waiting. */
const STALE_MS = 5000;

/** Runs `work` while no other process does so for the same path, which need not exist. */
export async function withLock<T>(path: string, work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  for (;;) {
    signal?.throwIfAborted();
    // A laptop that sleeps loses its lock, which is no reason to crash, as the default would.
    const options = { realpath: false, stale: STALE_MS, update: 1000, onCompromised: () => {} };
    const release = await lock(path, options).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ELOCKED') throw error;
    });
    if (release) return work().finally(() => release().catch(() => {}));
    await sleep(50);
  }
}
