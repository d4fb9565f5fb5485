import { worksIn } from '../stand-in/actions.ts';
import type { Runnable } from '../stand-in/registry.ts';
import type { StandIn } from '../stand-in/stand-in.ts';
import {
  ADMIN_PERMISSIONS,
  BOT,
  type Guild,
  isOffered,
  memberMaySend,
  type Sender,
  type User,
  usersIn,
  type VoiceChannel,
} from '../stand-in/world.ts';
import type { Room } from './protocol.ts';

/** Why Discord's app would not offer the command. Here the server shows every command to holders of a role. */
export function whyUnavailable(sender: Sender, command: Runnable): string | undefined {
  const { user, guild } = sender;
  if (!worksIn(sender, command)) {
    return `/${command.name} works only in ${guild ? 'a direct message' : 'a server: switch to #music'}.`;
  }
  if (!memberMaySend(sender))
    return `${user.name} may only read #music, and press buttons. Switch to Member 2.`;
  if (isOffered(sender, command.root.default_member_permissions)) return undefined;
  if (guild?.members.get(user.id)?.roles.length) return undefined;
  return `${user.name} lacks the permission for /${command.name}. Switch to Admin.`;
}

export const membersOf = (standIn: StandIn, guild: Guild): User[] =>
  [...guild.members.keys()].flatMap((id) => standIn.users.get(id) ?? []).filter(({ bot }) => !bot);

function noteOn(guild: Guild, user: User): string {
  if (!memberMaySend({ user, guild })) return 'May not send messages';
  const membership = guild.members.get(user.id);
  if (membership?.permissions === ADMIN_PERMISSIONS) return 'Manages the server';
  const roles = membership?.roles.map((role) => guild.roles.get(role)?.name).join(', ');
  return roles ? `Role: ${roles}` : 'No role';
}

export const roomOf = (
  standIn: StandIn,
  guild: Guild,
  voiceChannel: VoiceChannel,
  user: User,
): Omit<Room, 'startedAt'> => ({
  memberId: user.id,
  guildName: guild.name,
  channelId: guild.channelId,
  voice: { id: voiceChannel.id, name: voiceChannel.name, userIds: usersIn(guild, voiceChannel) },
  bot: { id: BOT.id, name: BOT.name, online: standIn.gateway.connected.length > 0 },
  members: membersOf(standIn, guild).map((each) => ({
    id: each.id,
    name: each.name,
    note: noteOn(guild, each),
  })),
  roles: [...guild.roles.values()],
  commands: [...standIn.commands.runnable.values()].map((command) => ({
    name: command.name,
    description: command.description,
    options: command.options,
    barred: { server: whyUnavailable({ user, guild }, command), dm: whyUnavailable({ user }, command) },
  })),
});
