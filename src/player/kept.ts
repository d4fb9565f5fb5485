// A queue that its player left behind is kept for a day. It has no listeners, and so no votes.
import type { KeptQueue } from '../data/playback/queues.ts';
import type { Store } from '../data/store.ts';
import type { GuildId, UserId } from '../music/ids.ts';
import { entriesOf } from '../music/queue.ts';

export interface Emptied {
  /** Those that are no longer kept. */
  gone: KeptQueue[];
  removed: number;
  /** Other members' tracks. */
  left: number;
}

export async function latestKept({ queues }: Store, guildId: GuildId): Promise<KeptQueue | null> {
  const [latest] = await queues.keptIds(guildId);
  return latest ? queues.kept(guildId, latest) : null;
}

/** Takes one member's tracks, or everyone's, out of each of the server's kept queues. */
export async function emptyKept(
  { queues }: Store,
  guildId: GuildId,
  whose: UserId | 'all',
): Promise<Emptied> {
  const own = whose !== 'all' && (await queues.requesters(guildId)).get(whose);
  const emptied: Emptied = { gone: [], removed: 0, left: 0 };
  for await (const kept of queues.allKept(guildId)) {
    const entries = entriesOf(kept.queue);
    const staying = whose === 'all' ? [] : entries.filter(({ requester }) => requester !== own);
    const [current, ...waiting] = staying;
    if (!current) {
      await queues.deleteKept(guildId, kept.id);
      emptied.gone.push(kept);
    } else if (staying.length < entries.length)
      await queues.changeKept(guildId, { ...kept, queue: { ...kept.queue, current, waiting } });
    emptied.removed += entries.length - staying.length;
    emptied.left += staying.length;
  }
  return emptied;
}
