import { checkBackup, restoreBackup } from '../actions/backup.ts';
import type { Settings } from '../support/settings.ts';
import { counted } from '../support/words.ts';
import { openServices } from './parts/services.ts';
import { withCleanUp } from './parts/shutdown.ts';

export const restore = (path: string, settings: Settings): Promise<void> =>
  withCleanUp(async (defer) => {
    const backup = await checkBackup(path);
    await restoreBackup(await openServices(settings, { redis: false, purpose: 'restore' }, defer), backup);
    console.log(
      `Restored ${counted(backup.rows, 'record')} into the keyspace ${settings.CASSANDRA_KEYSPACE}.`,
    );
  });
