import { PermissionFlagsBits as Permission } from 'discord.js';
import { PLAYGROUND_GUILD_ID } from '../music/ids.ts';
import type { StandIn } from './stand-in/stand-in.ts';
import {
  ADMIN_PERMISSIONS,
  type Guild,
  MEMBER_PERMISSIONS,
  newGuild,
  newUser,
  newVoiceChannel,
  type VoiceChannel,
} from './stand-in/world.ts';

// The ids never change, so that the catalogue and the playlists are found again after a restart.
export const VOICE_CHANNEL_ID = '1200000000000000101';
const CURATORS = { id: '1200000000000000200', name: 'Curators' };
const MEMBERS = [
  { id: '1200000000000000301', name: 'Admin', roles: [], permissions: ADMIN_PERMISSIONS },
  { id: '1200000000000000302', name: 'Member 1', roles: [CURATORS.id], permissions: MEMBER_PERMISSIONS },
  { id: '1200000000000000303', name: 'Member 2', roles: [], permissions: MEMBER_PERMISSIONS },
  {
    id: '1200000000000000304',
    name: 'Reader',
    roles: [],
    permissions: Permission.ViewChannel | Permission.Connect,
  },
];

/** Makes the playground's server, with its voice channel, its role, its members and the bot. */
export function createSampleGuild(standIn: StandIn): { guild: Guild; voiceChannel: VoiceChannel } {
  const guild = newGuild('Playground', PLAYGROUND_GUILD_ID);
  const voiceChannel = newVoiceChannel({ id: VOICE_CHANNEL_ID, name: 'Lounge' });
  standIn.voiceChannels.create(guild, voiceChannel);
  standIn.addRole(guild, CURATORS);
  for (const { id, name, ...membership } of MEMBERS) standIn.addMember(guild, newUser(name, id), membership);
  standIn.setBot(guild, 'present');
  return { guild, voiceChannel };
}
