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
}

/** A user in a server's channel or thread or, without a guild, in their DM with the bot. */
export interface Sender {
  user: User;
  guild?: Guild | undefined;
  inThread?: boolean;
}

export const APPLICATION_ID = '1200000000000000001';
export const BOT: User = {
  id: APPLICATION_ID,
  name: 'playlist-bot',
  dmChannelId: '',
  bot: true,
  known: new Set(),
};

export const READING = Permission.EmbedLinks | Permission.AttachFiles | Permission.UseExternalEmojis;
const POSTING = Permission.ViewChannel | Permission.SendMessages | Permission.SendMessagesInThreads;
export const MEMBER_PERMISSIONS = READING | POSTING | Permission.UseApplicationCommands;
export const ADMIN_PERMISSIONS = Object.values(Permission).reduce((all, one) => all | one);

/** A thread takes no notice of Send Messages. */
export function maySend(permissions: bigint, inThread = false): boolean {
  const needed =
    Permission.ViewChannel | (inThread ? Permission.SendMessagesInThreads : Permission.SendMessages);
  return (permissions & needed) === needed;
}

export const memberMaySend = ({ user, guild, inThread }: Sender): boolean =>
  !guild || maySend(guild.members.get(user.id)?.permissions ?? 0n, inThread);

export const channelOf = ({ user, guild, inThread }: Sender): string =>
  (inThread ? guild?.threadId : guild?.channelId) ?? user.dmChannelId;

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
  members: new Map([[BOT.id, { roles: [], permissions: READING | POSTING }]]),
  bot: 'removed',
  botPermissions: READING | POSTING,
});

/** Whether Discord's app would offer a command that has these `default_member_permissions`. */
export function isOffered({ user, guild }: Sender, needed: string | null | undefined): boolean {
  if (!guild || needed == null) return true;
  const held = guild.members.get(user.id)?.permissions ?? 0n;
  return (
    Boolean(held & Permission.Administrator) || (needed !== '0' && (held & BigInt(needed)) === BigInt(needed))
  );
}
