import { PLAYGROUND_GUILD_ID } from '../music/ids.ts';
import type { Settings } from '../support/settings.ts';

/** The rule for sources that hold the host's own music. */
export const refusalUnlessListed = ({ LIBRARY_GUILDS }: Settings, guildId: string): string | null =>
  guildId === PLAYGROUND_GUILD_ID || LIBRARY_GUILDS.includes(guildId)
    ? null
    : `This server may not use the bot's music library. Whoever hosts the bot can add its id, ${guildId}, to LIBRARY_GUILDS.`;
