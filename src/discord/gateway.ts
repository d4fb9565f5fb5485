import { once } from 'node:events';
import {
  ChannelType,
  Client,
  Events,
  GatewayCloseCodes,
  GatewayDispatchEvents,
  GatewayIntentBits,
  type Interaction,
  Options,
  ShardClientUtil,
  SimpleShardingStrategy,
  Status,
} from 'discord.js';
import { LRUCache } from 'lru-cache';
import { messageOf, Refusal } from '../support/errors.ts';
import type { Log } from '../support/log.ts';
import { discordTokenOf, type Settings } from '../support/settings.ts';
import { withTimeout } from '../support/time.ts';
import { restOptions, TokenRefused } from './application.ts';
import { retryServerErrors } from './retries.ts';
import { DiscordVoice } from './voice.ts';

const CLOSE_WITHIN_MS = 2000;
const THREAD_TYPES = [ChannelType.PublicThread, ChannelType.PrivateThread, ChannelType.AnnouncementThread];
const MAX_THREADS_KEPT = 10_000;

export interface GatewayListener {
  onInteraction(interaction: Interaction, inThread: boolean): void;
  /** Every server that a shard has, as it logs in. */
  onGuildList(present: ReadonlySet<string>, isOnShard: (guildId: string) => boolean): void;
  onJoined(guildId: string): void;
  /** Not called for an outage. */
  onRemoved(guildId: string): void;
}

/**
 * A shard whose handshake meets a 5xx connects again by itself, yet fails the login, and would then run on beside
 * the next one: https://github.com/discordjs/discord.js/issues/10397. So the first login stands, and waits for it.
 */
class PatientSharding extends SimpleShardingStrategy {
  override async connect(): Promise<void> {
    await super.connect().catch((error: unknown) => {
      if (!/^Unexpected server response: (5\d\d|429)$/.test(messageOf(error))) throw error;
    });
  }
}

function createClient(settings: Settings): Client {
  const shard = settings.DISCORD_SHARD;
  return new Client({
    intents: [GatewayIntentBits.Guilds, GatewayIntentBits.GuildVoiceStates],
    ...(shard ? { shards: [shard.id], shardCount: shard.count } : { shards: 'auto' }),
    rest: restOptions(settings),
    ws: { buildStrategy: (manager) => new PatientSharding(manager) },
    allowedMentions: { parse: [] },
    // Each interaction brings all that the bot needs of these.
    makeCache: Options.cacheWithLimits({
      MessageManager: 0,
      UserManager: 1000,
      GuildMemberManager: { maxSize: 1, keepOverLimit: (member) => member.id === member.client.user.id },
    }),
  });
}

const shardOf = (client: Client, guildId: string): number =>
  ShardClientUtil.shardIdForGuildId(guildId, client.options.shardCount ?? 1);

/** From the raw events: discord.js reports no arrival while it starts, nor of a server that it still has cached. */
function followServers(client: Client, listener: GatewayListener): void {
  const byShard = new Map<number, Set<string>>();
  client.ws.on(GatewayDispatchEvents.Ready, ({ guilds }: { guilds: { id: string }[] }, shardId: number) => {
    const ids = guilds.map(({ id }) => id);
    byShard.set(shardId, new Set(ids));
    listener.onGuildList(new Set(ids), (guildId) => shardOf(client, guildId) === shardId);
  });
  client.ws.on(GatewayDispatchEvents.GuildCreate, ({ id }: { id: string }, shardId: number) => {
    if (!byShard.get(shardId)?.has(id)) listener.onJoined(id);
    byShard.get(shardId)?.add(id);
  });
  client.ws.on(
    GatewayDispatchEvents.GuildDelete,
    ({ id, unavailable }: { id: string; unavailable?: boolean }, shardId: number) => {
      if (!unavailable && byShard.get(shardId)?.delete(id)) listener.onRemoved(id);
    },
  );
}

/** discord.js drops an interaction's kind of channel, and has no private or archived thread cached. */
function followInteractions(client: Client, listener: GatewayListener): void {
  const threads = new LRUCache<string, true>({ max: MAX_THREADS_KEPT });
  client.ws.on(
    GatewayDispatchEvents.InteractionCreate,
    ({ channel }: { channel?: { id: string; type: ChannelType } }) => {
      if (channel && THREAD_TYPES.includes(channel.type)) threads.set(channel.id, true);
    },
  );
  client.on(Events.InteractionCreate, (interaction) =>
    listener.onInteraction(interaction, threads.has(interaction.channelId ?? '')),
  );
}

function refusalFor(code: number): Refusal {
  if (code === GatewayCloseCodes.AuthenticationFailed) return new TokenRefused();
  const remedy = [GatewayCloseCodes.InvalidShard, GatewayCloseCodes.ShardingRequired].includes(code)
    ? 'Raise the number of shards in DISCORD_SHARD, or unset it.'
    : 'Upgrade playlist-bot.';
  return new Refusal(`Discord closed the gateway with code ${code}, ${GatewayCloseCodes[code]}. ${remedy}`);
}

/** The connection to Discord. Once it is open, discord.js resumes and reconnects by itself. */
export class Gateway {
  #fail: (error: unknown) => void = () => {};
  /** Rejects when Discord ends the session in a way that reconnecting cannot mend. */
  readonly failed = new Promise<never>((_, reject) => {
    this.#fail = reject;
  });
  readonly voice = new DiscordVoice();
  #client: Client | undefined;
  readonly #settings: Settings;
  readonly #log: Log;
  readonly #listener: GatewayListener;

  constructor(settings: Settings, log: Log, listener: GatewayListener) {
    this.#settings = settings;
    this.#log = log;
    this.#listener = listener;
    this.failed.catch(() => {});
  }

  get isOnline(): boolean {
    const client = this.#client;
    return client?.isReady() === true && client.ws.shards.every(({ status }) => status === Status.Ready);
  }

  /** Whether one of this process's shards would have the server, and is connected. */
  serves(guildId: string): boolean {
    return this.#client?.ws.shards.get(shardOf(this.#client, guildId))?.status === Status.Ready;
  }

  /** Logs in, and resolves when every shard is ready. */
  async open(signal?: AbortSignal): Promise<void> {
    await retryServerErrors(() => this.#logIn(signal), signal).catch((error: unknown) => {
      if (error instanceof Refusal || signal?.aborted) throw error;
      throw new Refusal(`The login to Discord failed (${messageOf(error)}). Try again later.`);
    });
  }

  async #logIn(signal?: AbortSignal): Promise<void> {
    const client = createClient(this.#settings);
    const log = this.#log;
    this.#client = client;
    client.on(Events.Error, (err) => log.error({ err }, 'The Discord client reported an error'));
    client.on(Events.ShardError, (err, shardId) => log.warn({ err, shardId }, 'A gateway connection failed'));
    client.on(Events.ShardResume, (shardId) => log.info({ shardId }, 'The gateway resumed'));
    client.once(Events.ShardDisconnect, ({ code }) => this.#onClosedForGood(client, code));
    followServers(client, this.#listener);
    followInteractions(client, this.#listener);
    this.voice.follow(client);

    const login = client.login(discordTokenOf(this.#settings));
    await Promise.race([this.failed, Promise.all([once(client, Events.ClientReady, { signal }), login])]);
  }

  /** discord.js never finishes closing a connection that has not been greeted yet. */
  async close(): Promise<void> {
    if (this.#client) await withTimeout(CLOSE_WITHIN_MS, this.#client.destroy());
  }

  #onClosedForGood(client: Client, code: number): void {
    const hasOutgrownShards =
      code === GatewayCloseCodes.ShardingRequired && !this.#settings.DISCORD_SHARD && client.isReady();
    if (!hasOutgrownShards) {
      this.#fail(refusalFor(code));
      return;
    }
    this.#log.info('Discord asks for more shards, so the bot logs in again');
    this.close()
      .then(() => this.open())
      .catch(this.#fail);
  }
}
