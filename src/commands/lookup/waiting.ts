import type { Choice } from '../../discord/interactions/handlers.ts';
import type { EntryId } from '../../music/ids.ts';
import { requireWaiting, requireWaitingAt } from '../../player/controls.ts';
import type { Player } from '../../player/player.ts';
import { entryId } from '../../views/shared/routes.ts';
import type { Context } from '../shared/context.ts';
import { pickNumbered, suggestNumbered, typedPosition } from './numbered.ts';

export const suggestWaiting = async (typed: string, { players, caller }: Context): Promise<Choice[]> =>
  suggestNumbered((caller.guildId && players.of(caller.guildId)?.queue.waiting) || [], typed);

/** The waiting track that a picked choice, a position or typed words mean. Whoever uses it checks that it still waits. */
export async function resolveWaitingId({ queue }: Player, typed: string): Promise<EntryId> {
  const position = typedPosition(typed);
  if (position !== null) return requireWaitingAt(queue, position).id;
  const waiting = requireWaiting(queue);
  return entryId.safeParse(typed).data ?? pickNumbered(waiting, typed, '/queue show');
}
