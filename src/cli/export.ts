import { pipeline } from 'node:stream/promises';
import { tracksToCsv } from '../files/write-csv.ts';
import type { GuildId } from '../music/ids.ts';
import type { Settings } from '../support/settings.ts';
import { bootstrap, printStatus } from './shared/bootstrap.ts';
import { withCleanUp } from './shared/shutdown.ts';

export const exportCatalog = (guildId: GuildId, settings: Settings): Promise<void> =>
  withCleanUp(async (defer) => {
    const { store } = await bootstrap(settings, { redis: false }, defer);
    const { catalogId, tracks } = await store.catalogs.current(guildId);
    if (tracks === 0)
      printStatus(`The server ${guildId} has no tracks. Check the id, or fill it with playlist-bot import.`);
    await pipeline(tracksToCsv(store.tracks.allByArtist(catalogId)), process.stdout, { end: false }).catch(
      (error: NodeJS.ErrnoException) => {
        if (error.code !== 'EPIPE') throw error;
      },
    );
  });
