import { Status } from 'discord.js';
import { takeRoll } from '../../actions/catalog/presence.ts';
import { StarCounts } from '../../actions/catalog/star-counts.ts';
import type { Services } from '../../actions/context.ts';
import { commands, controls, groups } from '../../commands/all.ts';
import { deliverNotices } from '../../commands/catalog/report.ts';
import type { Context } from '../../commands/context.ts';
import { catalogFeed } from '../../data/catalog-feed.ts';
import { createRest, registerCommands } from '../../discord/application.ts';
import { definitionOf } from '../../discord/definitions.ts';
import { connectGateway } from '../../discord/gateway.ts';
import { Router } from '../../discord/router.ts';
import { ImportQueue } from '../../jobs/queue.ts';
import type { GuildId } from '../../music/ids.ts';
import { CatalogSearch } from '../../search/catalog-search.ts';
import type { Log } from '../../support/log.ts';
import { repeat, within } from '../../support/time.ts';
import { Turns } from '../../support/turns.ts';
import { createMetrics, serveMonitoring } from './monitoring.ts';
import type { Defer } from './shutdown.ts';

const SAVE_COUNTERS_EVERY_MS = 5000;
const FINISH_REPLIES_WITHIN_MS = 25_000;

/** Wires the bot and logs in. `failed` rejects if Discord ends the session for good. */
export async function runBot({ store, settings }: Services, applicationId: string, log: Log, defer: Defer) {
  const queue = new ImportQueue(settings, log);
  defer(() => queue.close());
  const search = new CatalogSearch(catalogFeed(store), {
    memoryBytes: settings.SEARCH_MEMORY_MB * 2 ** 20,
    log,
  });
  defer(() => search.close());
  const warn = (err: unknown) => log.warn({ err }, 'Could not store counters or a change of servers');
  const counters = repeat({ everyMs: SAVE_COUNTERS_EVERY_MS, onError: warn }, () => store.statistics.flush());
  defer(() => counters.stop().then(() => store.statistics.flush()));

  const metrics = createMetrics(queue);
  const parts = { store, settings, queue, search, starCounts: new StarCounts(store.stars) };
  const router = new Router<Context>({
    commands,
    controls,
    log,
    commandsPerMinute: settings.MEMBER_COMMANDS_PER_MINUTE,
    contextFor: (caller) => ({ ...parts, caller }),
    observe: metrics.observeInteraction,
    afterCommand(context, followUp) {
      store.statistics.add(context.caller.guildId, 'commands');
      return deliverNotices(context, followUp);
    },
  });
  defer(() => within(FINISH_REPLIES_WITHIN_MS, router.idle()));

  if (await registerCommands(createRest(settings), applicationId, groups.map(definitionOf)))
    log.info('Registered the commands');

  let fail: (error: Error) => void;
  const failed = new Promise<never>((_, reject) => {
    fail = reject;
  });
  failed.catch(() => {});
  // In the order of the events, so that a roll call cannot overwrite a later arrival.
  const presence = new Turns();
  const record = (work: () => Promise<void>) => void presence.take('', work).catch(warn);
  const client = await connectGateway(settings, log, {
    onInteraction: (interaction) => router.receive(interaction),
    onRoll: (present, isOnTheseShards) =>
      record(() => takeRoll(store, { applicationId, present, isOnTheseShards })),
    onJoined: (id) => record(() => store.guilds.markPresent(id as GuildId, applicationId)),
    onRemoved: (id) => record(() => store.guilds.markRemoved(id as GuildId)),
    onFatal: (error) => fail(error),
  });
  defer(() => client.destroy());

  const isOnline = () => client.ws.shards.every((shard) => shard.status === Status.Ready);
  await serveMonitoring(
    settings,
    {
      store,
      registry: metrics.registry,
      parts: () => ({ discord: isOnline(), redis: queue.isUp }),
      optional: ['redis'],
    },
    defer,
  );
  return { failed, queue, search, router };
}
