// The stand-in's objects in Discord's JSON.
import { Flag } from '../rules/constants.ts';
import type { Message } from './message.ts';
import {
  APPLICATION_ID,
  BOT,
  channelOf,
  type Guild,
  MEMBER_PERMISSIONS,
  type Membership,
  type Role,
  type Sender,
  type User,
} from './world.ts';

const JOINED_AT = '2024-01-01T00:00:00.000Z';

export const userJson = ({ id, name, bot }: User) => ({
  id,
  username: name.toLowerCase().replaceAll(' ', '_'),
  global_name: bot ? null : name,
  discriminator: '0',
  avatar: null,
  ...(bot && { bot }),
});

export const applicationJson = () => ({
  id: APPLICATION_ID,
  name: BOT.name,
  description: '',
  icon: null,
  flags: 0,
  bot_public: true,
  bot_require_code_grant: false,
  bot: userJson(BOT),
});

export const memberJson = ({ roles, permissions }: Membership) => ({
  roles,
  permissions: permissions.toString(),
  joined_at: JOINED_AT,
  nick: null,
  flags: 0,
});

export const roleJson = ({ id, name }: Role, guild: Guild) => ({
  id,
  name: id === guild.id ? '@everyone' : name,
  permissions: id === guild.id ? MEMBER_PERMISSIONS.toString() : '0',
  position: id === guild.id ? 0 : 1,
  color: 0,
  colors: { primary_color: 0, secondary_color: null, tertiary_color: null },
  hoist: false,
  managed: false,
  mentionable: true,
  flags: 0,
});

const guildChannelJson = ({ id, channelId }: Guild) => ({
  id: channelId,
  type: 0,
  name: 'music',
  guild_id: id,
});

export function channelJson(sender: Sender) {
  const { user, guild, inThread } = sender;
  if (!guild) return { id: channelOf(sender), type: 1, recipients: [userJson(user)] };
  const channel = guildChannelJson(guild);
  return inThread ? { ...channel, id: guild.threadId, type: 11, parent_id: channel.id } : channel;
}

export const guildJson = (guild: Guild) => ({
  id: guild.id,
  name: guild.name,
  icon: null,
  owner_id: '1200000000000000002',
  joined_at: JOINED_AT,
  preferred_locale: 'en-US',
  member_count: guild.members.size,
  features: [],
  emojis: [],
  stickers: [],
  roles: [...guild.roles.values()].map((role) => roleJson(role, guild)),
  channels: [{ ...guildChannelJson(guild), permission_overwrites: [] }],
  members: [{ user: userJson(BOT), roles: [], joined_at: JOINED_AT, flags: 0 }],
});

export const ownersJson = ({ guild }: Sender) => ({ 0: guild?.id ?? '0' });

export const messageJson = ({ id, channelId, body, files, createdAt, editedAt, cause }: Message) => ({
  id,
  channel_id: channelId,
  type: cause?.command ? 20 : 0,
  author: userJson(BOT),
  ...body,
  attachments: files.map((file) => ({ ...file, ephemeral: Boolean(body.flags & Flag.ephemeral) })),
  timestamp: new Date(createdAt).toISOString(),
  edited_timestamp: editedAt ? new Date(editedAt).toISOString() : null,
  mentions: [],
  mention_roles: [],
  mention_everyone: false,
  pinned: false,
  tts: false,
  ...(cause && {
    application_id: APPLICATION_ID,
    webhook_id: APPLICATION_ID,
    interaction_metadata: {
      id: cause.id,
      type: cause.type,
      user: userJson(cause.sender.user),
      authorizing_integration_owners: ownersJson(cause.sender),
    },
  }),
});
