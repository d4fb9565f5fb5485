import { castGuild, GUILD_ID } from './cast.ts';
import { type Served, serveStandIn } from './stand-in/server.ts';

export interface Playground extends Served {
  guildId: string;
}

/** Starts the Discord stand-in and its page on loopback. Port 0 takes any free one. */
export async function startPlayground({ port }: { port: number }): Promise<Playground> {
  const served = await serveStandIn(port);
  castGuild(served.standIn);
  return { ...served, guildId: GUILD_ID };
}
