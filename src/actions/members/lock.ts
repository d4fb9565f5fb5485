import { LeaseTaken } from '../../data/leases.ts';
import type { Store } from '../../data/store.ts';
import { type UserId, uuidOfText } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import { Turns } from '../../support/turns.ts';

/** Longer than a lease, so that a holder that died is outwaited. */
const WAIT_MS = 20_000;

const turns = new Turns();

/** For changes to a member's playlists' names and sharing, and for undo. Entries need no lock. */
export async function withMemberLock<T>(store: Store, userId: UserId, work: () => Promise<T>): Promise<T> {
  // Hashed, since Cassandra keeps the keys of transactions where erasure cannot reach.
  const name = `member ${uuidOfText(userId)}`;
  try {
    return await turns.take(name, () => store.leases.hold(name, WAIT_MS, work));
  } catch (error) {
    if (error instanceof LeaseTaken)
      throw new Refusal('Another change of yours is still being stored. Try again in a moment.');
    throw error;
  }
}
