import { PermissionFlagsBits as Permission } from 'discord.js';
import { snowflake } from './snowflake.ts';

export interface User {
  id: string;
  name: string;
  dmChannelId: string;
  bot?: boolean;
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
  roles: Map<string, Role>;
  members: Map<string, Membership>;
  bot: 'present' | 'removed' | 'outage';
  botMayPost: boolean;
}

/** A user in a server's channel or, without a guild, in their DM with the bot. */
export interface Actor {
  user: User;
  guild?: Guild | undefined;
}

export const APPLICATION_ID = '1200000000000000001';
export const BOT: User = { id: APPLICATION_ID, name: 'playlist-bot', dmChannelId: '', bot: true };

const READING = Permission.EmbedLinks | Permission.AttachFiles | Permission.UseExternalEmojis;
const POSTING = Permission.ViewChannel | Permission.SendMessages;
export const MEMBER_PERMISSIONS = READING | POSTING | Permission.UseApplicationCommands;
export const ADMIN_PERMISSIONS = Object.values(Permission).reduce((all, one) => all | one);

export const botPermissions = (guild?: Guild): bigint => (guild?.botMayPost ? READING | POSTING : READING);

export const channelOf = ({ user, guild }: Actor): string => guild?.channelId ?? user.dmChannelId;

export const newUser = (name: string, id = snowflake()): User => ({ id, name, dmChannelId: snowflake() });

/** As in Discord's older servers, the first channel shares the server's id. */
export const newGuild = (name: string, id = snowflake()): Guild => ({
  id,
  name,
  channelId: id,
  roles: new Map([[id, { id, name: 'everyone' }]]),
  members: new Map([[BOT.id, { roles: [], permissions: READING | POSTING }]]),
  bot: 'removed',
  botMayPost: true,
});

/** Whether Discord's app would offer a command that has these `default_member_permissions`. */
export function isOffered({ user, guild }: Actor, needed: string | null | undefined): boolean {
  if (!guild || needed == null) return true;
  const held = guild.members.get(user.id)?.permissions ?? 0n;
  return (
    Boolean(held & Permission.Administrator) || (needed !== '0' && (held & BigInt(needed)) === BigInt(needed))
  );
}
