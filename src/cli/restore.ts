import { checkBackup, restoreBackup } from '../actions/backup.ts';
import type { Settings } from '../support/settings.ts';
import { pluralize } from '../support/words.ts';
import { bootstrap } from './shared/bootstrap.ts';
import { withCleanUp } from './shared/shutdown.ts';

export const restore = (path: string, settings: Settings): Promise<void> =>
  withCleanUp(async (defer) => {
    const backup = await checkBackup(path);
    await restoreBackup(await bootstrap(settings, { redis: false, purpose: 'restore' }, defer), backup);
    console.log(
      `Restored ${pluralize(backup.rows, 'record')} into the keyspace ${settings.CASSANDRA_KEYSPACE}.`,
    );
  });
