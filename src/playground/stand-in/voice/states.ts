import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { PermissionFlagsBits as Permission } from 'discord.js';
import type { VoiceRequest } from '../gateway.ts';
import { guildMemberJson, voiceStateJson } from '../payloads.ts';
import { BOT, botMay, type Guild, type User, usersIn, type VoiceChannel, type VoiceState } from '../world.ts';
import { Close } from './protocol.ts';
import type { VoiceServer } from './server.ts';

const REGION_CHANGE_MS = 200;

type Changes = Partial<Omit<VoiceState, 'channel'>>;

/** What voice states need of the stand-in that holds them. */
interface Host {
  guilds: Map<string, Guild>;
  users: Map<string, User>;
  voiceServer: VoiceServer;
  tell(guild: Guild, type: string, data: object): void;
  emit(event: 'change'): unknown;
}

function admitsBot(guild: Guild, channel: VoiceChannel): boolean {
  if (guild.voiceStates.get(BOT.id)?.channel === channel) return true;
  const isFull = channel.userLimit > 0 && usersIn(guild, channel).length >= channel.userLimit;
  return botMay(channel, Permission.Connect) && (!isFull || botMay(channel, Permission.MoveMembers));
}

/** Who is in which voice channel. Each change is told to the bot and to the voice server. */
export class VoiceStates {
  readonly #host: Host;
  /** Channels that are between two voice servers. */
  readonly #serverless = new Set<VoiceChannel>();

  constructor(host: Host) {
    this.#host = host;
  }

  /** The bot's own Voice State Update. Discord answers one that it refuses with nothing at all. */
  request(sessionId: string, { guild_id, channel_id, self_mute, self_deaf }: VoiceRequest): void {
    const guild = this.#host.guilds.get(guild_id);
    if (guild?.bot !== 'present') return;
    const channel = guild.voiceChannels.get(channel_id ?? '');
    if (channel_id === null) this.leave(guild, BOT.id);
    else if (channel && admitsBot(guild, channel)) {
      this.join(guild, BOT.id, channel, { sessionId, selfMute: self_mute, selfDeaf: self_deaf });
    }
  }

  /** Takes the bot out of the channels that it joined in a gateway session. */
  endSession(sessionId: string): void {
    for (const guild of this.#host.guilds.values()) {
      if (guild.voiceStates.get(BOT.id)?.sessionId === sessionId) this.leave(guild, BOT.id);
    }
  }

  /** Also moves. Like a moderator's move, it heeds neither permissions nor the channel's limit. */
  join(guild: Guild, userId: string, channel: VoiceChannel, changes: Changes = {}): void {
    const before = guild.voiceStates.get(userId);
    const arrival = {
      channel,
      suppress: channel.stage || (userId === BOT.id && !botMay(channel, Permission.Speak)),
      requestedToSpeakAt: null,
    };
    const stays = before?.channel === channel && (changes.sessionId ?? before.sessionId) === before.sessionId;
    const own = before ?? { sessionId: randomUUID(), selfMute: false, selfDeaf: false };
    const state = { ...(stays ? before : { ...own, ...arrival }), ...changes };
    guild.voiceStates.set(userId, state);
    this.#announce(guild, userId, state);
    if (userId === BOT.id) this.#offerServer(guild);
  }

  leave(guild: Guild, userId: string, closeCode: number = Close.disconnected): void {
    const state = guild.voiceStates.get(userId);
    if (!state) return;
    guild.voiceStates.delete(userId);
    this.#announce(guild, userId, { ...state, suppress: false, requestedToSpeakAt: null });
    if (userId === BOT.id) this.#host.voiceServer.calls.end(guild, closeCode);
  }

  update(guild: Guild, userId: string, changes: Changes): void {
    const state = guild.voiceStates.get(userId);
    if (state) this.#announce(guild, userId, Object.assign(state, changes));
  }

  /** A moderator's mute. */
  mute(guild: Guild, userId: string, isMuted: boolean): void {
    if (isMuted) guild.muted.add(userId);
    else guild.muted.delete(userId);
    this.update(guild, userId, {});
  }

  /** Takes the channel's voice server away, and names another a moment later. */
  async changeRegion(guild: Guild, channel: VoiceChannel): Promise<void> {
    const { calls } = this.#host.voiceServer;
    const call = calls.in(guild);
    if (call?.channel !== channel) return;
    this.#serverless.add(channel);
    this.#host.tell(guild, 'VOICE_SERVER_UPDATE', { guild_id: guild.id, token: call.token, endpoint: null });
    calls.end(guild, Close.callTerminated);
    await sleep(REGION_CHANGE_MS);
    this.#serverless.delete(channel);
    if (guild.voiceStates.get(BOT.id)?.channel === channel) this.#offerServer(guild);
  }

  #announce(guild: Guild, userId: string, state: VoiceState): void {
    const user = this.#host.users.get(userId);
    this.#host.tell(guild, 'VOICE_STATE_UPDATE', {
      ...voiceStateJson(guild, userId, state),
      guild_id: guild.id,
      member: user && guildMemberJson(guild, user),
    });
    this.#host.voiceServer.calls.in(guild)?.connection?.updateListeners();
    this.#host.emit('change');
  }

  /** Tells the bot where to connect, unless it is connected there already. */
  #offerServer(guild: Guild): void {
    const { calls, endpoint } = this.#host.voiceServer;
    const state = guild.voiceStates.get(BOT.id);
    if (!state || this.#serverless.has(state.channel)) return;
    const current = calls.in(guild);
    const isCurrent = current?.channel === state.channel && current.sessionId === state.sessionId;
    if (isCurrent && current.connection?.link.isOpen) return;
    const { token } = isCurrent ? current : calls.open(guild, state.channel, state.sessionId);
    this.#host.tell(guild, 'VOICE_SERVER_UPDATE', { guild_id: guild.id, token, endpoint });
  }
}
