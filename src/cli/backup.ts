import { checkTarget, writeBackup } from '../actions/backup.ts';
import type { Settings } from '../support/settings.ts';
import { pluralize } from '../support/words.ts';
import { bootstrap } from './shared/bootstrap.ts';
import { withCleanUp } from './shared/shutdown.ts';

export const backup = (path: string, settings: Settings): Promise<void> =>
  withCleanUp(async (defer) => {
    await checkTarget(path);
    const rows = await writeBackup(
      await bootstrap(settings, { redis: false, purpose: 'backup' }, defer),
      path,
    );
    console.log(
      `Wrote ${pluralize(rows, 'record')} of the keyspace ${settings.CASSANDRA_KEYSPACE} to ${path}.`,
    );
  });
