import pLimit from 'p-limit';
import { Refusal } from '../../support/errors.ts';
import { TIMED_OUT, withTimeout } from '../../support/time.ts';

/** Long enough to read a large file whole over a slow network. */
const STALL_MINUTES = 2;
/** For a question that somebody waits on. */
const LOOK_UP_SECONDS = 10;
/** Node has four threads for files, and also needs one to find Discord's address and to compress. */
const LOOK_UPS_AT_ONCE = 3;

async function refuseAfter<T>(ms: number, diskWork: Promise<T>, reason: string): Promise<T> {
  const result = await withTimeout(ms, diskWork);
  if (result === TIMED_OUT) throw new Refusal(reason);
  return result;
}

/**
 * A call to a dead network mount may never return. It cannot be cancelled and keeps one of Node's few threads
 * for files, so the whole scan ends here instead of going on to the next file.
 */
export function unlessStalled<T>(diskWork: Promise<T>): Promise<T> {
  return refuseAfter(
    STALL_MINUTES * 60_000,
    diskWork,
    `The music folder did not answer for ${STALL_MINUTES} minutes. Whoever hosts the bot should check its disk or network mount, and then restart the worker.`,
  );
}

/** Runs short reads of the folder so that a dead mount holds up neither their callers nor the rest of the process. */
export function guardedLookUps() {
  const limit = pLimit(LOOK_UPS_AT_ONCE);
  return <T>(diskWork: () => Promise<T>): Promise<T> =>
    refuseAfter(
      LOOK_UP_SECONDS * 1000,
      limit(diskWork),
      `The music folder did not answer for ${LOOK_UP_SECONDS} seconds. Try again, and if that fails too, whoever hosts the bot should check its disk or network mount.`,
    );
}
