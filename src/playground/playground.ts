import { PLAYGROUND_GUILD_ID } from '../music/ids.ts';
import { chatRoutes } from './chat/routes.ts';
import { createSampleGuild, VOICE_CHANNEL_ID } from './sample-guild.ts';
import { type StandInServer, serveStandIn } from './stand-in/server.ts';
import { STATION_NAME, STATION_PATH, stationRoutes } from './station.ts';

export interface Playground extends StandInServer {
  guildId: string;
  voiceChannelId: string;
  station: { name: string; address: string };
}

/** Starts the Discord stand-in and its page on loopback. Port 0 takes any free one. */
export async function startPlayground({ port }: { port: number }): Promise<Playground> {
  const served = await serveStandIn(port, (standIn) =>
    chatRoutes(standIn, createSampleGuild(standIn)).route('/', stationRoutes()),
  );
  const station = { name: STATION_NAME, address: served.url + STATION_PATH };
  return { ...served, guildId: PLAYGROUND_GUILD_ID, voiceChannelId: VOICE_CHANNEL_ID, station };
}
