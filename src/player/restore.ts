import { randomUUID } from 'node:crypto';
import type { Deps } from '../actions/context.ts';
import type { CardPlace } from '../data/playback/queues.ts';
import { Library } from '../library/library.ts';
import type { Sources } from '../library/registry.ts';
import type { GuildId } from '../music/ids.ts';
import { entriesOf } from '../music/queue.ts';
import type { Ending, Player } from './player.ts';

/** A bot that was away for longer would surprise the channel by coming back. */
const RETURN_WITHIN_SECONDS = 15 * 60;

function whyNotReturn(sources: Sources, player: Player, awaySeconds: number): Ending | null {
  if (!player.queue.current) return 'idle';
  const library = new Library(sources, player.guildId);
  if (!entriesOf(player.queue).some(({ audio }) => library.mayOpen(audio))) return 'unavailable';
  if (awaySeconds > RETURN_WITHIN_SECONDS) return 'away';
  return player.listeners.length === 0 ? 'alone' : null;
}

/** Takes up the player that an earlier process stored, if any. Returns it if it is to rejoin its channel. */
export async function restorePlayer(
  deps: Deps & { sources: Sources },
  guildId: GuildId,
  create: (voiceChannelId: string, cardPlace: CardPlace) => Promise<Player>,
): Promise<Player | null> {
  const { queues } = deps.store;
  const [queue, progress] = await Promise.all([queues.queue(guildId), queues.progress(guildId)]);
  if (!queue) return null;
  if (!progress) {
    // The second release let it expire before the queue.
    await queues.end(guildId, queue.current && { id: randomUUID(), queue, volume: 100, card: null });
    return null;
  }
  const player = await create(progress.voiceChannelId, progress.card);
  player.queue = queue;
  player.positionMs = queue.current?.id === progress.entryId ? progress.positionMs : 0;
  player.isPaused = progress.isPaused;
  player.volume = progress.volume;
  const ending = whyNotReturn(deps.sources, player, progress.ageSeconds);
  if (ending) player.end(ending);
  else player.refresh();
  return ending ? null : player;
}
