import type { Settings } from '../support/settings.ts';
import { openServices } from './parts/services.ts';
import { withCleanUp } from './parts/shutdown.ts';

export const migrateSchema = (settings: Settings): Promise<void> =>
  withCleanUp(async (defer) => {
    const { migrated } = await openServices(settings, { redis: false }, defer);
    for (const name of migrated) console.log(`Applied ${name}`);
    console.log(`The keyspace ${settings.CASSANDRA_KEYSPACE} is up to date.`);
  });
