import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { onTestFinished } from 'vitest';

/** An address for the stand-in's API where each callback arrives, yet is first answered with a 502. */
export async function startLossyDiscord({ standIn, url }) {
  const lost = new Set();
  const server = createServer((incoming, outgoing) => {
    const { method, headers } = incoming;
    const token = /\/interactions\/\d+\/([^/]+)\/callback/.exec(incoming.url)?.[1];
    const isLost = token && !lost.has(token);
    if (isLost) {
      lost.add(token);
      // The second acknowledgement is then no broken rule.
      standIn.interaction(token).deliveries++;
    }
    const passed = request(url + incoming.url, { method, headers }, (answer) => {
      if (isLost) answer.resume().on('end', () => outgoing.writeHead(502).end());
      else answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers));
    });
    incoming.pipe(passed.on('error', () => outgoing.destroy()));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { lost, apiUrl: `http://127.0.0.1:${server.address().port}/api` };
}
