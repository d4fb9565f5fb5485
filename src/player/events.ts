import type { GuildId, UserId } from '../music/ids.ts';
import type { AudioProcess } from './audio-process.ts';
import type { Player } from './player.ts';
import type { VoiceGateway } from './voice-gateway.ts';

/** Takes what Discord and the audio process say to the player that it concerns. */
export function routeEvents(
  gateway: VoiceGateway,
  audio: AudioProcess,
  players: ReadonlyMap<GuildId, Player>,
): void {
  const onState = (guildId: GuildId, userId: UserId) => {
    if (userId === gateway.botId)
      players.get(guildId)?.link.onOwnState(gateway.statesOf(guildId).get(userId) ?? null);
    players.get(guildId)?.votes.recount();
    players.get(guildId)?.refresh();
  };
  gateway.on('state', onState);
  gateway.on('server', (guildId, server) => players.get(guildId)?.link.onServer(server));
  gateway.on('available', (guildId, isNewSession) => {
    // A voice connection outlasts an outage of its server, and ends with the session that made it.
    if (!isNewSession && gateway.statesOf(guildId).has(gateway.botId)) onState(guildId, gateway.botId);
    else players.get(guildId)?.link.reconnect();
  });
  audio.on('report', (report) => {
    const player = players.get(report.guildId);
    if ('connection' in report) player?.link.onReport(report);
    else player?.onReport(report);
  });
  audio.on('restart', () => {
    for (const player of players.values()) player.link.reconnect();
  });
}
