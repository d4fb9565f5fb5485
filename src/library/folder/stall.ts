import pLimit from 'p-limit';
import { Refusal } from '../../support/errors.ts';
import { TIMED_OUT, withTimeout } from '../../support/time.ts';

/** Long enough to read a large file whole over a slow network. */
const STALL_MINUTES = 2;
/** For a question that somebody waits on. */
const LOOK_UP_SECONDS = 10;
/** Node has four threads for files, and also needs one to find Discord's address and to compress. */
const LOOK_UPS_AT_ONCE = 3;

/**
 * A call to a dead network mount may never return. It cannot be cancelled and keeps one of Node's few threads
 * for files, so the whole scan ends here instead of going on to the next file.
 */
export async function unlessStalled<T>(diskWork: Promise<T>): Promise<T> {
  const result = await withTimeout(STALL_MINUTES * 60_000, diskWork);
  if (result !== TIMED_OUT) return result;
  throw new Refusal(
    `The music folder did not answer for ${STALL_MINUTES} minutes. Whoever hosts the bot should check its disk or network mount, and then restart the worker.`,
  );
}

/** Runs short reads of the folder so that a dead mount holds up neither their callers nor the rest of the process. */
export function guardedLookUps() {
  const limit = pLimit(LOOK_UPS_AT_ONCE);
  return async <T>(diskWork: () => Promise<T>): Promise<T> => {
    const result = await withTimeout(LOOK_UP_SECONDS * 1000, limit(diskWork));
    if (result !== TIMED_OUT) return result;
    throw new Refusal(
      `The music folder did not answer for ${LOOK_UP_SECONDS} seconds. Try again, and if that fails too, whoever hosts the bot should check its disk or network mount.`,
    );
  };
}
