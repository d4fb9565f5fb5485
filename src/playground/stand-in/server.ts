import { once } from 'node:events';
import { createServer, type IncomingMessage, STATUS_CODES } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { WebSocketServer } from 'ws';
import { Refusal } from '../../support/errors.ts';
import { API_PATH, restApi } from './rest.ts';
import { StandIn } from './stand-in.ts';
import { LOOPBACK, loopbackCertificate } from './voice/certificate.ts';

const PORT_TROUBLE: Record<string, string> = { EADDRINUSE: 'is in use', EACCES: 'is not open to this user' };

export interface StandInServer {
  standIn: StandIn;
  url: string;
  /** For `DISCORD_API_URL`. */
  apiUrl: string;
  token: string;
  close(): Promise<void>;
}

/** Another site's page can reach loopback too, by its own name or with a request across origins. */
function isOwn({ headers: { host = '', origin } }: IncomingMessage): boolean {
  return (
    /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i.test(host) &&
    (origin === undefined || origin === `http://${host}`)
  );
}

/**
 * Serves a stand-in on loopback, with the routes that `extend` makes beside it. Port 0 takes any free one.
 * Child processes that start afterwards trust its voice server.
 */
export async function serveStandIn(
  port: number,
  extend?: (standIn: StandIn) => Hono,
): Promise<StandInServer> {
  const certificate = await loopbackCertificate();
  process.env.NODE_EXTRA_CA_CERTS = certificate.caFile;

  // Idle connections outlast the client's own, so that none closes under a request.
  const server = createServer({ keepAliveTimeout: 120_000 });
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: NodeJS.ErrnoException) => {
    const trouble = PORT_TROUBLE[error.code ?? ''];
    if (!trouble) throw error;
    throw new Refusal(
      `The playground's port ${port} ${trouble}. Set PLAYGROUND_PORT to another, or to 0 for any free one.`,
    );
  });
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`;
  const standIn = new StandIn(url);

  const app = new Hono().route(API_PATH, restApi(standIn));
  for (const folder of ['attachments', 'ephemeral-attachments']) {
    app.get(`/${folder}/:channel/:id/:name`, (c) =>
      standIn.attachments.download(c.req.param('id'), c.req.query('hm')),
    );
  }
  if (extend) app.route('/', extend(standIn));

  // The bot may share this process, so the global Request and Response stay as they are.
  const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false });
  server.on('request', (request, response) => {
    if (isOwn(request)) void listener(request, response);
    else
      response.writeHead(403, { 'content-type': 'text/plain' }).end(`The playground answers only at ${url}.`);
  });
  const sockets = new WebSocketServer({ noServer: true, maxPayload: 4096 });
  server.on('upgrade', (request, socket, head) => {
    const status = isOwn(request) ? standIn.faults.answer('UPGRADE /gateway')?.status : 403;
    if (status) {
      const answer = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`;
      socket.on('error', () => socket.destroy()).end(answer);
    } else sockets.handleUpgrade(request, socket, head, (client) => standIn.gateway.accept(client));
  });

  await standIn.voiceServer.start(certificate);

  async function close() {
    const closed = new Promise((resolve) => server.close(resolve));
    for (const client of sockets.clients) client.terminate();
    server.closeAllConnections();
    await Promise.all([closed, standIn.voiceServer.stop()]);
  }
  return { standIn, url, apiUrl: `${url}/api`, token: standIn.token, close };
}
