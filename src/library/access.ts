import { PLAYGROUND_GUILD_ID } from '../music/ids.ts';
import { Refusal } from '../support/errors.ts';
import type { Settings } from '../support/settings.ts';

export const NO_LIBRARY =
  'This bot has no music library. Whoever hosts it can set MUSIC_DIR to a folder of music, or SUBSONIC_URL to a Subsonic server.';

export const hasLibrary = (settings: Settings): boolean =>
  Boolean(settings.MUSIC_DIR ?? settings.SUBSONIC_URL);

export const hasLibraryAccess = (settings: Settings, guildId: string): boolean =>
  hasLibrary(settings) && (guildId === PLAYGROUND_GUILD_ID || settings.LIBRARY_GUILDS.includes(guildId));

export function requireLibraryAccess(settings: Settings, guildId: string): void {
  if (!hasLibrary(settings)) throw new Refusal(NO_LIBRARY);
  if (hasLibraryAccess(settings, guildId)) return;
  throw new Refusal(
    `This server may not use the bot's music library. Whoever hosts the bot can add its id, ${guildId}, to LIBRARY_GUILDS.`,
  );
}
