// The stand-in's objects in Discord's JSON.
import { ChannelType, MessageReferenceType, MessageType, OverwriteType } from 'discord.js';
import { Flag } from '../rules/constants.ts';
import type { Cause, Message } from './message.ts';
import {
  APPLICATION_ID,
  BOT,
  botPermissionsIn,
  channelOf,
  type Guild,
  MEMBER_PERMISSIONS,
  type Membership,
  type Role,
  type Sender,
  type User,
  type VoiceChannel,
  type VoiceState,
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

/** The overwrite that turns what everyone may do into what the bot may. */
function overwritesJson(guild: Guild, channel?: VoiceChannel) {
  const held = botPermissionsIn(guild, channel);
  const [allow, deny] = [held & ~MEMBER_PERMISSIONS, MEMBER_PERMISSIONS & ~held];
  return [{ id: BOT.id, type: OverwriteType.Member, allow: `${allow}`, deny: `${deny}` }];
}

export const textChannelJson = (guild: Guild) => ({
  id: guild.channelId,
  type: ChannelType.GuildText,
  name: 'music',
  guild_id: guild.id,
  permission_overwrites: overwritesJson(guild),
});

export const voiceChannelJson = (guild: Guild, channel: VoiceChannel) => ({
  id: channel.id,
  type: channel.stage ? ChannelType.GuildStageVoice : ChannelType.GuildVoice,
  name: channel.name,
  guild_id: guild.id,
  position: 0,
  parent_id: null,
  bitrate: 64_000,
  rtc_region: null,
  user_limit: channel.userLimit,
  permission_overwrites: overwritesJson(guild, channel),
});

export const guildMemberJson = (guild: Guild, user: User) => ({
  user: userJson(user),
  roles: guild.members.get(user.id)?.roles ?? [],
  joined_at: JOINED_AT,
  nick: null,
  flags: 0,
  mute: guild.muted.has(user.id),
  deaf: false,
});

/** `state` is the user's last one if they have left. */
export const voiceStateJson = (guild: Guild, userId: string, state: VoiceState) => ({
  user_id: userId,
  channel_id: guild.voiceStates.has(userId) ? state.channel.id : null,
  session_id: state.sessionId,
  mute: guild.muted.has(userId),
  deaf: false,
  self_mute: state.selfMute,
  self_deaf: state.selfDeaf,
  self_video: false,
  suppress: state.suppress,
  request_to_speak_timestamp: state.requestedToSpeakAt,
});

export function channelJson(sender: Sender) {
  const { user, guild, inThread, voiceChat } = sender;
  if (!guild) return { id: channelOf(sender), type: ChannelType.DM, recipients: [userJson(user)] };
  if (voiceChat) return voiceChannelJson(guild, voiceChat);
  const channel = textChannelJson(guild);
  return inThread
    ? { ...channel, id: guild.threadId, type: ChannelType.PublicThread, parent_id: channel.id }
    : channel;
}

/** Of the members, Discord sends only the bot and those in voice channels. */
export const guildJson = (guild: Guild, users: Map<string, User>) => ({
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
  channels: [
    textChannelJson(guild),
    ...[...guild.voiceChannels.values()].map((channel) => voiceChannelJson(guild, channel)),
  ],
  members: [...new Set([BOT.id, ...guild.voiceStates.keys()])]
    .flatMap((id) => users.get(id) ?? [])
    .map((user) => guildMemberJson(guild, user)),
  voice_states: [...guild.voiceStates].map(([id, state]) => voiceStateJson(guild, id, state)),
});

export const ownersJson = ({ guild }: Sender) => ({ 0: guild?.id ?? '0' });

function messageTypeOf(cause: Cause | undefined): MessageType {
  if (cause?.targetId) return MessageType.ContextMenuCommand;
  return cause?.command ? MessageType.ChatInputCommand : MessageType.Default;
}

export const messageJson = ({
  id,
  channelId,
  author,
  body,
  files,
  createdAt,
  editedAt,
  cause,
  forwarded,
}: Message) => ({
  id,
  channel_id: channelId,
  type: messageTypeOf(cause),
  author: userJson(author),
  ...body,
  attachments: files.map((file) => ({ ...file, ephemeral: Boolean(body.flags & Flag.ephemeral) })),
  timestamp: new Date(createdAt).toISOString(),
  edited_timestamp: editedAt ? new Date(editedAt).toISOString() : null,
  mentions: [],
  mention_roles: [],
  mention_everyone: false,
  pinned: false,
  tts: false,
  ...(forwarded && {
    message_reference: { type: MessageReferenceType.Forward, channel_id: channelId, message_id: id },
    message_snapshots: [{ message: { ...forwarded, type: MessageType.Default, attachments: [] } }],
  }),
  ...(cause && {
    application_id: APPLICATION_ID,
    webhook_id: APPLICATION_ID,
    interaction_metadata: {
      id: cause.id,
      type: cause.type,
      user: userJson(cause.sender.user),
      authorizing_integration_owners: ownersJson(cause.sender),
      target_message_id: cause.targetId,
    },
  }),
});
