import type { EventEmitter } from 'node:events';
import type { GuildId, UserId } from '../music/ids.ts';

export interface VoiceState {
  channelId: string;
  sessionId: string;
  isBot: boolean;
  /** By themselves or by a moderator. */
  isDeafened: boolean;
  /** By a moderator. */
  isMuted: boolean;
  /** In a stage's audience, or without leave to speak. */
  isSuppressed: boolean;
}

export type VoicePermission =
  'ViewChannel' | 'Connect' | 'Speak' | 'RequestToSpeak' | 'MuteMembers' | 'MoveMembers';

export interface VoiceChannel {
  id: string;
  name: string;
  isStage: boolean;
  /** 0 is no limit. */
  userLimit: number;
  botHas(permission: VoicePermission): boolean;
}

export interface VoiceServer {
  /** Null while Discord looks for another. */
  endpoint: string | null;
  token: string;
}

export interface VoiceEvents {
  state: [GuildId, UserId];
  server: [GuildId, VoiceServer];
  /** Discord has sent the server afresh, after a login or an outage. */
  available: [guildId: GuildId, isNewSession: boolean];
}

/** What the player needs of the connection to Discord. */
export interface VoiceGateway extends EventEmitter<VoiceEvents> {
  readonly botId: UserId;
  isOnline(guildId: GuildId): boolean;
  /** Of everyone who is in one of the server's voice channels. */
  statesOf(guildId: GuildId): ReadonlyMap<UserId, VoiceState>;
  channel(guildId: GuildId, channelId: string): VoiceChannel | null;
  /** Asks Discord to put the bot in a channel, or in none. */
  move(guildId: GuildId, channelId: string | null): void;
  /** Takes the stage where the bot may, and otherwise raises its hand. */
  askToSpeak(guildId: GuildId, stage: VoiceChannel): Promise<void>;
}

/** The people in a channel who can hear. */
export const listenersIn = (gateway: VoiceGateway, guildId: GuildId, channelId: string): UserId[] =>
  [...gateway.statesOf(guildId)]
    .filter(([, state]) => state.channelId === channelId && !state.isBot && !state.isDeafened)
    .map(([userId]) => userId);
