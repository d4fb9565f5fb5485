// The messages that a bot posts, edits and deletes with its own token.
import { PermissionFlagsBits as Permission } from 'discord.js';
import { Hono } from 'hono';
import { ApiError, expectedError, tooLarge } from '../rules/check.ts';
import { MIB } from './attachments.ts';
import { type Message, newMessage, type Submission, write } from './message.ts';
import { messageJson } from './payloads.ts';
import { readSubmission, uploadedBytes } from './requests.ts';
import type { StandIn } from './stand-in.ts';
import { BOT, botPermissionsIn, hasChannel, MEMBER_PERMISSIONS, maySend } from './world.ts';

const REQUEST_BYTES = 25 * MIB;

interface Access {
  permissions: bigint;
  inThread: boolean;
}

const missingAccess = () => expectedError(403, 50001, 'Missing Access');
const missingPermissions = () => expectedError(403, 50013, 'Missing Permissions');

function accessTo(standIn: StandIn, channelId: string): Access {
  const guild = [...standIn.guilds.values()].find((each) => hasChannel(each, channelId));
  if (guild) {
    if (guild.bot !== 'present') throw missingAccess();
    const permissions = botPermissionsIn(guild, guild.voiceChannels.get(channelId));
    return { permissions, inThread: channelId === guild.threadId };
  }
  if ([...standIn.users.values()].some((user) => user.dmChannelId === channelId)) {
    return { permissions: MEMBER_PERMISSIONS, inThread: false };
  }
  throw expectedError(404, 10003, 'Unknown Channel');
}

function find(standIn: StandIn, { channel, id }: { channel: string; id: string }): Message {
  if (!(accessTo(standIn, channel).permissions & Permission.ViewChannel)) throw missingAccess();
  const message = standIn.messages.get(id);
  // A moderator may have deleted it.
  if (message?.channelId !== channel || message.deleted) throw expectedError(404, 10008, 'Unknown Message');
  return message;
}

function publish(standIn: StandIn, message: Message, sent: Submission) {
  const { permissions } = accessTo(standIn, message.channelId);
  if (sent.uploads.size > 0 && !(permissions & Permission.AttachFiles)) throw missingPermissions();
  if (uploadedBytes(sent) > REQUEST_BYTES) throw tooLarge();
  write(message, sent, standIn);
  standIn.emit('message', message);
  return messageJson(message);
}

export function channelRoutes(standIn: StandIn): Hono {
  return new Hono()
    .post('/channels/:channel/messages', async (c) => {
      const sent = await readSubmission(standIn, c.req);
      const channelId = c.req.param('channel');
      const { permissions, inThread } = accessTo(standIn, channelId);
      if (!maySend(permissions, inThread)) throw missingPermissions();
      return c.json(publish(standIn, newMessage(channelId, 0), sent));
    })
    .patch('/channels/:channel/messages/:id', async (c) => {
      const sent = await readSubmission(standIn, c.req);
      const message = find(standIn, c.req.param());
      if (message.author !== BOT)
        throw new ApiError(403, 50005, 'Cannot edit a message authored by another user');
      return c.json(publish(standIn, message, sent));
    })
    .delete('/channels/:channel/messages/:id', (c) => {
      const message = find(standIn, c.req.param());
      const isModerator = accessTo(standIn, message.channelId).permissions & Permission.ManageMessages;
      if (message.author !== BOT && !isModerator) throw missingPermissions();
      standIn.deleteMessage(message);
      return c.body(null, 204);
    });
}
