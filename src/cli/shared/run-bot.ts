import { setFlagsFromString } from 'node:v8';
import type { Deps } from '../../actions/context.ts';
import { GuildTracker } from '../../actions/guilds/guild-tracker.ts';
import { LinkLookup } from '../../actions/links/lookup.ts';
import { commands, components, groups, messageCommands } from '../../commands/all.ts';
import type { Context } from '../../commands/shared/context.ts';
import { deliverNotices } from '../../commands/shared/jobs.ts';
import { StarCounts } from '../../data/catalog/star-counts.ts';
import { createRest, registerCommands } from '../../discord/application.ts';
import { Gateway } from '../../discord/gateway.ts';
import { definitionOf, messageCommandDefinition } from '../../discord/interactions/definitions.ts';
import { Router } from '../../discord/interactions/router.ts';
import { MemberDirectory } from '../../discord/member-directory.ts';
import { JobQueue } from '../../jobs/queue.ts';
import { Library } from '../../library/library.ts';
import { StationDirectory } from '../../library/web/directory.ts';
import type { GuildId } from '../../music/ids.ts';
import { AudibleSamples } from '../../player/audible-sample.ts';
import type { Log } from '../../support/log.ts';
import { startInterval, withTimeout } from '../../support/time.ts';
import { createMetrics, serveMonitoring } from './monitoring.ts';
import { runPlayers } from './run-players.ts';
import { runSearch } from './run-search.ts';
import type { Defer } from './shutdown.ts';

const SAVE_COUNTERS_EVERY_MS = 5000;
const DROP_REMOVED_EVERY_MS = 60 * 60_000;
const FINISH_REPLIES_WITHIN_MS = 25_000;
const STOP_REMOVALS_WITHIN_MS = 2000;

/** Wires the bot and logs in. `failed` rejects if Discord ends the session for good. */
export async function runBot(
  { store, settings }: Deps,
  applicationId: string,
  log: Log,
  defer: Defer,
  signal?: AbortSignal,
) {
  // As in the worker, but looser: collecting as often as it does would cost the bot a tenth of its speed.
  setFlagsFromString('--heap-growing-percent=100');
  const queue = new JobQueue(settings, log);
  defer(() => queue.close());
  const isServed = (guildId: string) => gateway.serves(guildId);
  const { search, ...indexes } = runSearch({ store, settings }, { queue, isServed, log }, defer);
  const warn = (err: unknown) => log.warn({ err }, 'Could not store counters or a change of servers');
  const counters = startInterval({ everyMs: SAVE_COUNTERS_EVERY_MS, onError: warn }, () =>
    store.statistics.flush(),
  );
  defer(() => counters.stop().then(() => store.statistics.flush()));

  const metrics = createMetrics(queue);
  const members = new MemberDirectory(createRest(settings));
  const shared = {
    store,
    settings,
    jobQueue: queue,
    search,
    members,
    links: new LinkLookup(settings, log),
    audibleSamples: new AudibleSamples(),
    directory: new StationDirectory(settings),
    starCounts: new StarCounts(store.stars),
  };
  const router: Router<Context> = new Router<Context>({
    commands,
    messageCommands,
    components,
    log,
    commandsPerMinute: settings.MEMBER_COMMANDS_PER_MINUTE,
    contextFor(caller) {
      members.remember(caller.userId, caller.name);
      const library = new Library(sources, caller.guildId);
      return { ...shared, ...playback, library, commandIds: registered.ids, caller };
    },
    observe: metrics.observeInteraction,
    afterCommand(context, followUp) {
      store.statistics.add(context.caller.guildId, 'commands');
      return deliverNotices(context, followUp);
    },
  });
  defer(() => withTimeout(FINISH_REPLIES_WITHIN_MS, router.idle()));

  // Stopping runs backwards: the players leave, the gateway closes, and then the replies under way finish.
  const guildTracker = new GuildTracker(store, applicationId, warn);
  const gateway: Gateway = new Gateway(settings, log, {
    onInteraction: (interaction, inThread) => router.receive(interaction, inThread),
    onGuildList: (present, isOnShard) => guildTracker.reconcile(present, isOnShard),
    onJoined: (id) => guildTracker.joined(id as GuildId),
    onRemoved: (id) => guildTracker.removed(id as GuildId),
  });
  defer(() => guildTracker.stop());
  defer(() => gateway.close());

  const { audio, sources, ...playback } = await runPlayers(
    { store, settings },
    { gateway: gateway.voice, members, log },
    defer,
  );

  // Whatever can fail comes before the login, of which Discord allows 1,000 a day.
  await serveMonitoring(
    settings,
    {
      store,
      log,
      registry: metrics.registry,
      healthChecks: () => ({ discord: gateway.isOnline, redis: queue.isUp }),
      optional: ['redis'],
    },
    defer,
  );
  const definitions = [...groups.map(definitionOf), ...messageCommands.map(messageCommandDefinition)];
  const registered = await registerCommands(createRest(settings), applicationId, definitions, signal);
  if (registered.hasChanged) log.info('Registered the commands');
  await gateway.open(signal);
  playback.players.start();
  indexes.loadRecent();

  const removals = startInterval({ everyMs: DROP_REMOVED_EVERY_MS, firstAfterMs: 0, onError: warn }, () =>
    guildTracker.dropRemoved(isServed).then(indexes.sweep),
  );
  defer(() => withTimeout(STOP_REMOVALS_WITHIN_MS, removals.stop()));
  return { failed: gateway.failed, queue, search, router, guildTracker, players: playback.players, audio };
}
