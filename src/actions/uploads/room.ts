import type { GuildId } from '../../music/ids.ts';
import type { Settings } from '../../support/settings.ts';
import { MB } from '../../support/words.ts';
import type { Deps } from '../context.ts';

export const areUploadsOff = ({ MAX_UPLOADS_MB, MAX_UPLOADS_MB_PER_SERVER }: Settings): boolean =>
  MAX_UPLOADS_MB === 0 || MAX_UPLOADS_MB_PER_SERVER === 0;

/** The bytes that are left under the server's limit and under the host's. Either may be negative. */
export async function roomFor({ store, settings }: Deps, guildId: GuildId) {
  const [uploads, total] = await Promise.all([store.uploads.of(guildId), store.uploads.totalBytes()]);
  const used = uploads.reduce((sum, { bytes }) => sum + bytes, 0);
  return {
    used,
    inServer: settings.MAX_UPLOADS_MB_PER_SERVER * MB - used,
    onHost: settings.MAX_UPLOADS_MB * MB - total,
  };
}
