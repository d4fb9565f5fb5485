import { PermissionFlagsBits as Permission } from 'discord.js';
import { snowflake } from './snowflake.ts';

export interface User {
  id: string;
  name: string;
  dmChannelId: string;
  bot?: boolean;
  /** The users whom this one's app knows, from picking them in an option. */
  known: Set<string>;
}

export interface Role {
  id: string;
  name: string;
}

export interface Membership {
  roles: string[];
  permissions: bigint;
}

export interface VoiceChannel {
  id: string;
  name: string;
  stage: boolean;
  /** Zero is no limit. */
  userLimit: number;
  /** Which of `VOICE_PERMISSIONS` the bot has here. Its others are the server's. */
  botPermissions: bigint;
}

export interface VoiceState {
  channel: VoiceChannel;
  sessionId: string;
  selfMute: boolean;
  selfDeaf: boolean;
  /** In a stage's audience, or without Speak. */
  suppress: boolean;
  requestedToSpeakAt: string | null;
}

export interface Guild {
  id: string;
  name: string;
  channelId: string;
  /** A thread of that channel. Like an archived one, it is never announced to the bot. */
  threadId: string;
  roles: Map<string, Role>;
  members: Map<string, Membership>;
  bot: 'present' | 'removed' | 'outage';
  botPermissions: bigint;
  voiceChannels: Map<string, VoiceChannel>;
  /** By user. */
  voiceStates: Map<string, VoiceState>;
  /** The users whom a moderator has muted, which outlasts their stay in a channel. */
  muted: Set<string>;
}

/** A user in a server's channel, thread or voice chat or, without a guild, in their DM with the bot. */
export interface Sender {
  user: User;
  guild?: Guild | undefined;
  inThread?: boolean;
  /** The voice channel in whose text chat they are. */
  voiceChat?: VoiceChannel;
}

export const APPLICATION_ID = '1200000000000000001';
export const BOT: User = {
  id: APPLICATION_ID,
  name: 'playlist-bot',
  dmChannelId: '',
  bot: true,
  known: new Set(),
};

export const EMBEDDING = Permission.EmbedLinks | Permission.AttachFiles | Permission.UseExternalEmojis;
const POSTING = Permission.ViewChannel | Permission.SendMessages | Permission.SendMessagesInThreads;
const TALKING = Permission.ViewChannel | Permission.Connect | Permission.Speak | Permission.RequestToSpeak;
const VOICE_PERMISSIONS = TALKING | Permission.MoveMembers | Permission.MuteMembers;
export const MEMBER_PERMISSIONS = EMBEDDING | POSTING | TALKING | Permission.UseApplicationCommands;
export const ADMIN_PERMISSIONS = Object.values(Permission).reduce((all, one) => all | one);

/** A thread takes no notice of Send Messages. */
export function maySend(permissions: bigint, inThread = false): boolean {
  const needed =
    Permission.ViewChannel | (inThread ? Permission.SendMessagesInThreads : Permission.SendMessages);
  return (permissions & needed) === needed;
}

export const memberMaySend = ({ user, guild, inThread }: Sender): boolean =>
  !guild || maySend(guild.members.get(user.id)?.permissions ?? 0n, inThread);

export const channelOf = ({ user, guild, inThread, voiceChat }: Sender): string =>
  voiceChat?.id ?? (inThread ? guild?.threadId : guild?.channelId) ?? user.dmChannelId;

export const hasChannel = (guild: Guild, id: string): boolean =>
  id === guild.channelId || id === guild.threadId || guild.voiceChannels.has(id);

/** In a voice channel or, without one, in the text channel. */
export const botPermissionsIn = (guild: Guild, channel?: VoiceChannel): bigint =>
  channel ? (guild.botPermissions & ~VOICE_PERMISSIONS) | channel.botPermissions : guild.botPermissions;

/** Without View Channel, no other permission counts. */
export function botMay({ botPermissions }: VoiceChannel, permission: bigint): boolean {
  const needed = Permission.ViewChannel | permission;
  return (botPermissions & needed) === needed;
}

export const usersIn = ({ voiceStates }: Guild, channel: VoiceChannel): string[] =>
  [...voiceStates.keys()].filter((id) => voiceStates.get(id)?.channel === channel);

export const listenersIn = (guild: Guild, channel: VoiceChannel): string[] =>
  usersIn(guild, channel).filter((id) => id !== BOT.id);

export function hearsBot({ voiceStates, muted }: Guild, userId: string): boolean {
  const [bot, listener] = [voiceStates.get(BOT.id), voiceStates.get(userId)];
  if (!bot || listener?.channel !== bot.channel) return false;
  return !(listener.selfDeaf || bot.selfMute || bot.suppress || muted.has(BOT.id));
}

export const newVoiceChannel = ({
  id = snowflake(),
  name = 'Lounge',
  stage = false,
  userLimit = 0,
  botPermissions = TALKING,
}: Partial<VoiceChannel>): VoiceChannel => ({ id, name, stage, userLimit, botPermissions });

export const newUser = (name: string, id = snowflake()): User => ({
  id,
  name,
  dmChannelId: snowflake(),
  known: new Set(),
});

/** As in Discord's older servers, the first channel shares the server's id. */
export const newGuild = (name: string, id = snowflake()): Guild => ({
  id,
  name,
  channelId: id,
  threadId: snowflake(),
  roles: new Map([[id, { id, name: 'everyone' }]]),
  members: new Map([[BOT.id, { roles: [], permissions: EMBEDDING | POSTING }]]),
  bot: 'removed',
  botPermissions: EMBEDDING | POSTING,
  voiceChannels: new Map(),
  voiceStates: new Map(),
  muted: new Set(),
});

/** Whether Discord's app would offer a command that has these `default_member_permissions`. */
export function isOffered({ user, guild }: Sender, needed: string | null | undefined): boolean {
  if (!guild || needed == null) return true;
  const held = guild.members.get(user.id)?.permissions ?? 0n;
  return (
    Boolean(held & Permission.Administrator) || (needed !== '0' && (held & BigInt(needed)) === BigInt(needed))
  );
}
