import { checkTarget, writeBackup } from '../actions/backup.ts';
import type { Settings } from '../support/settings.ts';
import { counted } from '../support/words.ts';
import { openServices } from './parts/services.ts';
import { withCleanUp } from './parts/shutdown.ts';

export const backup = (path: string, settings: Settings): Promise<void> =>
  withCleanUp(async (defer) => {
    await checkTarget(path);
    const rows = await writeBackup(
      await openServices(settings, { redis: false, purpose: 'backup' }, defer),
      path,
    );
    console.log(
      `Wrote ${counted(rows, 'record')} of the keyspace ${settings.CASSANDRA_KEYSPACE} to ${path}.`,
    );
  });
