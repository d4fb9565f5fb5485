import { worksIn } from '../stand-in/actions.ts';
import type { Registered } from '../stand-in/registry.ts';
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

export const readOnlyNotice = ({ name }: User): string =>
  `${name} may only read #music, and press buttons. Switch to Member 2.`;

/** Why Discord's app would not offer the command. Here the server shows every command to holders of a role. */
export function whyUnavailable(sender: Sender, root: Registered, title: string): string | undefined {
  const { user, guild } = sender;
  if (!worksIn(sender, root)) {
    return `${title} works only in ${guild ? 'a direct message' : 'a server: switch to #music'}.`;
  }
  if (!memberMaySend(sender)) return readOnlyNotice(user);
  if (isOffered(sender, root.default_member_permissions)) return undefined;
  if (guild?.members.get(user.id)?.roles.length) return undefined;
  return `${user.name} lacks the permission for ${title}. Switch to Admin.`;
}

const barredFor = (user: User, guild: Guild, root: Registered, title: string) => ({
  server: whyUnavailable({ user, guild }, root, title),
  dm: whyUnavailable({ user }, root, title),
});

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
    barred: barredFor(user, guild, command.root, `/${command.name}`),
  })),
  messageCommands: standIn.commands.messageCommands.map((command) => ({
    name: command.name,
    barred: barredFor(user, guild, command, command.name),
  })),
});
