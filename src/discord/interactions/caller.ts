import { type Interaction, PermissionFlagsBits } from 'discord.js';
import type { GuildId, InteractionId, UserId } from '../../music/ids.ts';

const DEFAULT_ATTACHMENT_LIMIT = 10 * 1024 * 1024;
/** Discord also limits a whole request, whatever a single file may be. */
const MAX_ATTACHMENT_BYTES = 20 * 1024 * 1024;

/** Who sent an interaction, from where, and what they and the bot may do there. */
export interface Caller {
  interactionId: InteractionId;
  userId: UserId;
  name: string;
  guildId: GuildId | null;
  managesServer: boolean;
  roleIds: string[];
  applicationId: string;
  token: string;
  channelId: string | null;
  inThread: boolean;
  mayPost: boolean;
  botMayPost: boolean;
  attachmentLimit: number;
}

export function callerOf(interaction: Interaction, inThread: boolean): Caller {
  const { member, user, guildId } = interaction;
  // A server that is not cached gives the member as Discord sent it.
  const roleIds = !member ? [] : Array.isArray(member.roles) ? member.roles : [...member.roles.cache.keys()];
  const sending = inThread ? PermissionFlagsBits.SendMessagesInThreads : PermissionFlagsBits.SendMessages;
  return {
    interactionId: interaction.id as InteractionId,
    userId: user.id as UserId,
    name: user.displayName ?? 'A member',
    guildId: guildId as GuildId | null,
    managesServer: interaction.memberPermissions?.has(PermissionFlagsBits.ManageGuild) ?? false,
    roleIds: guildId ? [guildId, ...roleIds] : [],
    applicationId: interaction.applicationId,
    token: interaction.token,
    channelId: interaction.channelId,
    inThread,
    mayPost: interaction.memberPermissions?.has(sending) ?? true,
    botMayPost: interaction.appPermissions.has([PermissionFlagsBits.ViewChannel, sending]),
    attachmentLimit: Math.min(
      interaction.attachmentSizeLimit || DEFAULT_ATTACHMENT_LIMIT,
      MAX_ATTACHMENT_BYTES,
    ),
  };
}
