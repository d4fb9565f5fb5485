import type { CardPlace, KeptQueue } from '../../data/playback/queues.ts';
import type { Message } from '../../discord/replies/message.ts';
import { type Controller, type Controls, NOTHING_PLAYS } from '../../player/controls.ts';
import type { Player } from '../../player/player.ts';
import { Refusal, StorageUnavailable } from '../../support/errors.ts';
import { withTimeout } from '../../support/time.ts';
import { keptEmptied } from '../../views/playback/kept.ts';
import { type Context, isCurator, requireGuild } from './context.ts';

const FIND_ROLE_WITHIN_MS = 1000;

/** While Cassandra is down the curator role cannot be read, and its holders count as plain members. */
export async function controllerOf(context: Context): Promise<Controller> {
  const { userId, interactionId } = context.caller;
  const found = isCurator(context).catch((error: unknown) => {
    if (error instanceof StorageUnavailable) return false;
    throw error;
  });
  return { userId, interactionId, isCurator: (await withTimeout(FIND_ROLE_WITHIN_MS, found)) === true };
}

/** For looking only, which anyone in the server may do. */
export const findPlayer = (context: Context): Player | undefined => context.players.of(requireGuild(context));

export function requirePlayer(context: Context): Player {
  const player = findPlayer(context);
  if (!player) throw new Refusal(NOTHING_PLAYS);
  return player;
}

/** Where the card of a player goes, if this command starts one. */
export const cardPlaceOf = ({ caller }: Context): CardPlace => ({
  channelId: caller.channelId ?? '',
  messageId: null,
});

export async function requireKept(context: Context): Promise<KeptQueue> {
  const kept = await context.players.latestKept(requireGuild(context));
  if (!kept) throw new Refusal(NOTHING_PLAYS);
  return kept;
}

export async function emptyKept(context: Context): Promise<Message> {
  const emptied = await context.players.emptyKept(requireGuild(context), await controllerOf(context));
  if (emptied.removed > 0) return keptEmptied(emptied);
  throw new Refusal(
    emptied.left > 0
      ? "The kept queue holds other members' tracks, and removing those takes a curator or a vote. Join a voice channel, and /resume it to vote."
      : NOTHING_PLAYS,
  );
}

export async function control<T>(context: Context, use: (controls: Controls) => T): Promise<T> {
  return context.players.control(requirePlayer(context).guildId, await controllerOf(context), use);
}
