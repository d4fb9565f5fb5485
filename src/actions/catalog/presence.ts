import pMap from 'p-map';
import type { Store } from '../../data/store.ts';
import type { GuildId } from '../../music/ids.ts';

export interface Roll {
  applicationId: string;
  /** Every server that Discord lists for these shards, those in an outage included. */
  present: ReadonlySet<string>;
  isOnTheseShards(guildId: string): boolean;
}

/**
 * Catches up with the servers that added or removed the bot while it was away.
 * Under another application's token the old servers are missing too, which is no removal.
 */
export async function takeRoll(
  { guilds }: Store,
  { applicationId, present, isOnTheseShards }: Roll,
): Promise<void> {
  const known = (await guilds.all()).filter(
    (guild) => guild.applicationId === applicationId && !guild.removedAt,
  );
  const knownIds = new Set<string>(known.map(({ id }) => id));
  const arrived = [...present].filter((id) => !knownIds.has(id)) as GuildId[];
  const left = known.filter(({ id }) => isOnTheseShards(id) && !present.has(id));
  await pMap(arrived, (id) => guilds.markPresent(id, applicationId), { concurrency: 8 });
  await pMap(left, ({ id }) => guilds.markRemoved(id), { concurrency: 8 });
}
