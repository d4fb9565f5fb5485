import { requireLibraryAccess } from '../../library/access.ts';
import { type Controller, type Controls, NOTHING_PLAYS } from '../../player/controls.ts';
import type { Player } from '../../player/player.ts';
import { Refusal, StorageUnavailable } from '../../support/errors.ts';
import { withTimeout } from '../../support/time.ts';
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
export function requirePlayer(context: Context): Player {
  const guildId = requireGuild(context);
  requireLibraryAccess(context.settings, guildId);
  const player = context.players.of(guildId);
  if (!player) throw new Refusal(NOTHING_PLAYS);
  return player;
}

export async function control<T>(context: Context, use: (controls: Controls) => T): Promise<T> {
  return context.players.control(requirePlayer(context).guildId, await controllerOf(context), use);
}
