import type { Settings } from '../support/settings.ts';
import { bootstrap } from './shared/bootstrap.ts';
import { withCleanUp } from './shared/shutdown.ts';

export const migrateSchema = (settings: Settings): Promise<void> =>
  withCleanUp(async (defer) => {
    const { migrated } = await bootstrap(settings, { redis: false }, defer);
    for (const name of migrated) console.log(`Applied ${name}`);
    console.log(`The keyspace ${settings.CASSANDRA_KEYSPACE} is up to date.`);
  });
