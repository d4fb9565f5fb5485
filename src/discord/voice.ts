import { EventEmitter } from 'node:events';
import {
  type APIGuildMember,
  type APIVoiceState,
  ChannelType,
  type Client,
  GatewayDispatchEvents,
  type GatewayGuildCreateDispatchData,
  type GatewayGuildDeleteDispatchData,
  GatewayOpcodes,
  type GatewayReadyDispatchData,
  type GatewayVoiceServerUpdateDispatchData,
  Routes,
  Status,
} from 'discord.js';
import type { GuildId, UserId } from '../music/ids.ts';
import type { VoiceChannel, VoiceEvents, VoiceGateway, VoiceState } from '../player/voice-gateway.ts';
import { withRetries } from './retries.ts';

const NOBODY = new Map<UserId, VoiceState>();

/** Who is in which voice channel, from the raw events: discord.js caches too few members to tell bots from people. */
export class DiscordVoice extends EventEmitter<VoiceEvents> implements VoiceGateway {
  botId = '' as UserId;
  readonly #states = new Map<string, Map<UserId, VoiceState>>();
  /** Servers that a login has named, and that have yet to arrive. */
  readonly #awaited = new Set<string>();
  #client: Client | undefined;

  /** To be called with each new client, before it logs in. */
  follow(client: Client): void {
    this.#client = client;
    client.ws.on(GatewayDispatchEvents.Ready, ({ user, guilds }: GatewayReadyDispatchData) => {
      this.botId = user.id as UserId;
      for (const { id } of guilds) this.#awaited.add(id);
    });
    client.ws.on(GatewayDispatchEvents.GuildCreate, (guild: GatewayGuildCreateDispatchData) => {
      const members = new Map(guild.members?.map((member) => [member.user.id, member]));
      this.#states.delete(guild.id);
      for (const state of guild.voice_states ?? []) this.#record(guild.id, state, members.get(state.user_id));
      this.emit('available', guild.id as GuildId, this.#awaited.delete(guild.id));
    });
    client.ws.on(GatewayDispatchEvents.GuildDelete, ({ id, unavailable }: GatewayGuildDeleteDispatchData) => {
      if (unavailable) return;
      this.#states.delete(id);
      this.emit('state', id as GuildId, this.botId);
    });
    client.ws.on(GatewayDispatchEvents.VoiceStateUpdate, (state: APIVoiceState) => {
      if (!state.guild_id) return;
      this.#record(state.guild_id, state, state.member);
      this.emit('state', state.guild_id as GuildId, state.user_id as UserId);
    });
    client.ws.on(
      GatewayDispatchEvents.VoiceServerUpdate,
      ({ guild_id, endpoint, token }: GatewayVoiceServerUpdateDispatchData) =>
        this.emit('server', guild_id as GuildId, { endpoint, token }),
    );
  }

  isOnline(guildId: GuildId): boolean {
    const guild = this.#guild(guildId);
    return guild?.available === true && guild.shard.status === Status.Ready;
  }

  statesOf(guildId: GuildId): ReadonlyMap<UserId, VoiceState> {
    return this.#states.get(guildId) ?? NOBODY;
  }

  channel(guildId: GuildId, channelId: string): VoiceChannel | null {
    const guild = this.#guild(guildId);
    const channel = guild?.channels.cache.get(channelId);
    if (!channel?.isVoiceBased() || !guild?.members.me) return null;
    const permissions = channel.permissionsFor(guild.members.me);
    return {
      id: channelId,
      name: channel.name,
      isStage: channel.type === ChannelType.GuildStageVoice,
      userLimit: channel.userLimit,
      botHas: (permission) => permissions.has(permission),
    };
  }

  /** The bot deafens itself, so that Discord sends it nobody's voice. */
  move(guildId: GuildId, channelId: string | null): void {
    if (!this.isOnline(guildId)) return;
    this.#guild(guildId)?.shard.send({
      op: GatewayOpcodes.VoiceStateUpdate,
      d: { guild_id: guildId, channel_id: channelId, self_deaf: true, self_mute: false },
    });
  }

  async askToSpeak(guildId: GuildId, stage: VoiceChannel): Promise<void> {
    const wish = stage.botHas('MuteMembers')
      ? { suppress: false }
      : { request_to_speak_timestamp: new Date().toISOString() };
    const body = { channel_id: stage.id, ...wish };
    await withRetries(async () => this.#client?.rest.patch(Routes.guildVoiceState(guildId), { body }));
  }

  #guild(guildId: GuildId) {
    return this.#client?.guilds.cache.get(guildId);
  }

  #record(guildId: string, state: Omit<APIVoiceState, 'guild_id'>, member: APIGuildMember | undefined): void {
    const states = this.#states.get(guildId) ?? new Map<UserId, VoiceState>();
    const userId = state.user_id as UserId;
    this.#states.set(guildId, states);
    if (state.channel_id === null) states.delete(userId);
    else {
      states.set(userId, {
        channelId: state.channel_id,
        sessionId: state.session_id,
        isBot: userId === this.botId || (member?.user.bot ?? false),
        isDeafened: state.deaf || state.self_deaf,
        isMuted: state.mute,
        isSuppressed: state.suppress,
      });
    }
  }
}
