// What a member may do to a player, by where they are.
import type { GuildId, UserId } from '../music/ids.ts';
import { Refusal } from '../support/errors.ts';
import type { Controller } from './controls.ts';
import type { Player } from './player.ts';
import { listenersIn, type VoiceGateway } from './voice-gateway.ts';

const channelOf = (gateway: VoiceGateway, guildId: GuildId, userId: UserId): string | undefined =>
  gateway.statesOf(guildId).get(userId)?.channelId;

export function refuseOutsider(gateway: VoiceGateway, { guildId, link }: Player, member: Controller): void {
  if (member.isCurator || channelOf(gateway, guildId, member.userId) === link.channelId) return;
  const name = gateway.channel(guildId, link.channelId)?.name;
  throw new Refusal(
    `The bot is in ${name ? `“${name}”` : 'a voice channel'}, and only those who listen there can control it. Join that channel first.`,
  );
}

/** The player that would take the member's request, or else the id of the channel to join for it. */
export function destinationOf(
  gateway: VoiceGateway,
  guildId: GuildId,
  player: Player | undefined,
  member: Controller,
): Player | string {
  const channelId = channelOf(gateway, guildId, member.userId);
  const isHeard = player?.queue.current && player.listeners.length > 0;
  if (player && (isHeard || channelId === player.link.channelId)) {
    refuseOutsider(gateway, player, member);
    return player;
  }
  if (!channelId) throw new Refusal('Join a voice channel first, and the bot will come and play there.');
  return channelId;
}

/** Whether the member would need nobody else's vote, were the bot to play where they are. */
export function decidesAlone(
  gateway: VoiceGateway,
  guildId: GuildId,
  { userId, isCurator }: Controller,
): boolean {
  const listeners = listenersIn(gateway, guildId, channelOf(gateway, guildId, userId) ?? '');
  return isCurator || (listeners.length === 1 && listeners[0] === userId);
}
