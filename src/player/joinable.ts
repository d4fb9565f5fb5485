import type { GuildId } from '../music/ids.ts';
import { Refusal } from '../support/errors.ts';
import type { VoiceChannel, VoiceGateway, VoicePermission } from './voice-gateway.ts';

const SHOWN_NAMES: Partial<Record<VoicePermission, string>> = {
  ViewChannel: 'View Channel',
  RequestToSpeak: 'Request to Speak',
};

function neededPermissions({ isStage, botHas }: VoiceChannel): VoicePermission[] {
  if (!isStage) return ['ViewChannel', 'Connect', 'Speak'];
  return botHas('MuteMembers') ? ['ViewChannel', 'Connect'] : ['ViewChannel', 'Connect', 'RequestToSpeak'];
}

const missingPermissions = (channel: VoiceChannel): string[] =>
  neededPermissions(channel)
    .filter((permission) => !channel.botHas(permission))
    .map((permission) => SHOWN_NAMES[permission] ?? permission);

/** Discord does not answer a join that it refuses, so the reasons are looked for beforehand. */
export function refuseUnlessJoinable(gateway: VoiceGateway, guildId: GuildId, channelId: string): void {
  const channel = gateway.channel(guildId, channelId);
  if (!channel)
    throw new Refusal('The bot cannot see that voice channel. Try another, or try again in a minute.');
  const missing = missingPermissions(channel);
  if (missing.length > 0) {
    const what = `${new Intl.ListFormat('en').format(missing)} permission${missing.length > 1 ? 's' : ''}`;
    throw new Refusal(
      `The bot lacks the ${what} in “${channel.name}”. Ask an admin to allow that, or use another channel.`,
    );
  }
  const inside = [...gateway.statesOf(guildId)].filter(([, state]) => state.channelId === channelId);
  const isFull = channel.userLimit > 0 && inside.length >= channel.userLimit;
  const isBotInside = inside.some(([userId]) => userId === gateway.botId);
  if (isFull && !isBotInside && !channel.botHas('MoveMembers')) {
    throw new Refusal(
      `“${channel.name}” is full, so the bot cannot join. Ask an admin to raise its limit of ${channel.userLimit}, or use another channel.`,
    );
  }
}
