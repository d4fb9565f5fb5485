import { once } from 'node:events';
import {
  Client,
  Events,
  GatewayCloseCodes,
  GatewayDispatchEvents,
  GatewayIntentBits,
  type Interaction,
  Options,
  ShardClientUtil,
} from 'discord.js';
import { Refusal } from '../support/errors.ts';
import type { Log } from '../support/log.ts';
import type { Settings } from '../support/settings.ts';
import { restOptions, TokenRefused } from './application.ts';

export interface GatewayListener {
  onInteraction(interaction: Interaction): void;
  /** Every server that a shard has, as it logs in. */
  onRoll(present: ReadonlySet<string>, isOnShard: (guildId: string) => boolean): void;
  onJoined(guildId: string): void;
  /** Not called for an outage. */
  onRemoved(guildId: string): void;
  /** Discord ended the session in a way that reconnecting cannot mend. */
  onFatal(error: Refusal): void;
}

/** Logs in and resolves when ready. From then on discord.js resumes and reconnects by itself. */
export async function connectGateway(
  settings: Settings,
  log: Log,
  listener: GatewayListener,
): Promise<Client> {
  const shard = settings.DISCORD_SHARD;
  const client = new Client({
    intents: [GatewayIntentBits.Guilds],
    ...(shard ? { shards: [shard.id], shardCount: shard.count } : { shards: 'auto' }),
    rest: restOptions(settings),
    allowedMentions: { parse: [] },
    // Each interaction brings all that the bot needs of these.
    makeCache: Options.cacheWithLimits({
      MessageManager: 0,
      UserManager: 1000,
      GuildMemberManager: { maxSize: 1, keepOverLimit: (member) => member.id === member.client.user.id },
    }),
  });
  client.on(Events.InteractionCreate, listener.onInteraction);
  client.on(Events.Error, (err) => log.error({ err }, 'The Discord client reported an error'));
  client.on(Events.ShardError, (err, shardId) => log.warn({ err, shardId }, 'A gateway connection failed'));
  client.on(Events.ShardResume, (shardId) => log.info({ shardId }, 'The gateway resumed'));
  client.on(Events.GuildCreate, (guild) => listener.onJoined(guild.id));
  client.on(Events.GuildDelete, (guild) => listener.onRemoved(guild.id));
  client.ws.on(GatewayDispatchEvents.Ready, (ready: { guilds: { id: string }[] }, shardId: number) => {
    const isOnShard = (guildId: string) =>
      ShardClientUtil.shardIdForGuildId(guildId, client.options.shardCount ?? 1) === shardId;
    listener.onRoll(new Set(ready.guilds.map(({ id }) => id)), isOnShard);
  });
  client.on(Events.ShardDisconnect, ({ code }) => {
    const isTokenFault = code === GatewayCloseCodes.AuthenticationFailed;
    listener.onFatal(
      isTokenFault
        ? new TokenRefused()
        : new Refusal(`Discord closed the gateway with code ${code}. Check DISCORD_SHARD, then start again.`),
    );
  });
  try {
    await Promise.all([once(client, Events.ClientReady), client.login(settings.DISCORD_TOKEN?.trim())]);
    return client;
  } catch (error) {
    await client.destroy();
    throw error;
  }
}
