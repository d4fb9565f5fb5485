import type { Store } from '../../data/store.ts';
import type { UserId } from '../../music/ids.ts';

/** Everything that is held on a member, for `jsonChunks`. One playlist or record is in memory at a time. */
export async function exportMember(store: Store, userId: UserId): Promise<object> {
  const member = { userId, traces: await store.traces.of(userId) };
  const account = { format: 'playlist-bot account', version: 1, userId };
  for (const ends of store.ends) Object.assign(account, await ends.exportMember?.(member));
  return account;
}
