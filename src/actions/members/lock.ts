import { type Lease, LeaseTaken } from '../../data/cassandra/leases.ts';
import type { Store } from '../../data/store.ts';
import { type UserId, uuidOfText } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import { KeyedMutex } from '../../support/keyed-mutex.ts';

/** Longer than a lease, so that a holder that died is outwaited. */
const WAIT_MS = 20_000;

const mutex = new KeyedMutex();

const lockOn =
  (kind: string, busy: string) =>
  async <T>(store: Store, userId: UserId, work: (lease: Lease) => Promise<T>): Promise<T> => {
    // Hashed, since Cassandra keeps the keys of transactions where erasure cannot reach.
    const name = `${kind} ${uuidOfText(userId)}`;
    try {
      return await mutex.runExclusive(name, () => store.leases.hold(name, WAIT_MS, work));
    } catch (error) {
      throw error instanceof LeaseTaken ? new Refusal(busy) : error;
    }
  };

/** For changes to a member's playlists' names and sharing, and for undo, which a fill may include. Other changes need no lock. */
export const withMemberLock = lockOn(
  'member',
  'Another change of yours is still being stored. Try again in a moment.',
);

/** A lock of its own, since an erasure takes the locks of other members while it holds this one. */
export const withErasureLock = lockOn(
  'erasure',
  'Your account is still being deleted. Try again in a moment.',
);
