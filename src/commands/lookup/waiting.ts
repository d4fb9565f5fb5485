import type { Choice } from '../../discord/handlers.ts';
import type { QueueEntry } from '../../music/queue.ts';
import { waitingAt } from '../../player/controls.ts';
import type { Player } from '../../player/player.ts';
import { Refusal } from '../../support/errors.ts';
import { entryId } from '../../views/routes.ts';
import type { Context } from '../shared/context.ts';
import { pickNumbered, suggestNumbered, typedPosition } from './numbered.ts';

export const suggestWaiting = async (typed: string, { players, caller }: Context): Promise<Choice[]> =>
  suggestNumbered((caller.guildId && players.of(caller.guildId)?.queue.waiting) || [], typed);

/** The waiting track that a picked choice, a position or typed words mean. */
export function resolveWaiting({ queue }: Player, typed: string): QueueEntry {
  const position = typedPosition(typed);
  if (position !== null || queue.waiting.length === 0) return waitingAt(queue, position ?? 1);
  const id = entryId.safeParse(typed).data ?? pickNumbered(queue.waiting, typed, '/queue show');
  const entry = queue.waiting.find((each) => each.id === id);
  if (!entry) throw new Refusal('That track is no longer waiting. /queue show has what is there now.');
  return entry;
}
