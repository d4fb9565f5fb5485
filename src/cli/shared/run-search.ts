import { join } from 'node:path';
import type { Deps } from '../../actions/context.ts';
import { catalogFeed } from '../../data/catalog/feed.ts';
import type { JobQueue } from '../../jobs/queue.ts';
import { homeFolder } from '../../local/services.ts';
import { CatalogSearch } from '../../search/catalog-search.ts';
import { IndexFolder } from '../../search/index/index-folder.ts';
import { IndexUpkeep } from '../../search/index/upkeep.ts';
import type { Log } from '../../support/log.ts';
import type { Defer } from './shutdown.ts';

/** Wires the search. `loadRecent` is for when the bot knows its servers. */
export function runSearch(
  { store, settings }: Deps,
  { queue, isServed, log }: { queue: JobQueue; isServed(guildId: string): boolean; log: Log },
  defer: Defer,
) {
  const folder = new IndexFolder(join(homeFolder(settings), 'search', settings.CASSANDRA_KEYSPACE));
  const memoryBytes = settings.SEARCH_MEMORY_MB * 2 ** 20;
  const search = new CatalogSearch(catalogFeed(store), { memoryBytes, folder, log });
  defer(() => search.close());
  const upkeep = new IndexUpkeep(search, folder, store.catalogs, isServed);
  const warn = (err: unknown) => log.warn({ err }, 'Could not look after the saved search indexes');
  queue.onEnded((guildId) => upkeep.afterJob(guildId).catch(warn));
  return {
    search,
    loadRecent: () => void upkeep.afterStart().catch(warn),
    sweep: () => upkeep.sweep().catch(warn),
  };
}
