import { castGuild, GUILD_ID } from './cast.ts';
import { chatRoutes } from './chat/routes.ts';
import { type Served, serveStandIn } from './stand-in/server.ts';

export interface Playground extends Served {
  guildId: string;
}

/** Starts the Discord stand-in and its page on loopback. Port 0 takes any free one. */
export async function startPlayground({ port }: { port: number }): Promise<Playground> {
  const served = await serveStandIn(port, (standIn) => chatRoutes(standIn, castGuild(standIn)));
  return { ...served, guildId: GUILD_ID };
}
