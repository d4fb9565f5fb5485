import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeAll, beforeEach, vi } from 'vitest';

/**
 * A local server in place of the music services. Every request that would leave this machine goes to it instead.
 * `answers` has, by a part of the address, a body to send as JSON or a function that answers by itself.
 */
export function useLinkServices() {
  const services = { answers: new Map(), asked: [] };
  const server = createServer((request, response) => {
    const address = decodeURIComponent(request.url.slice(1));
    services.asked.push(address);
    const [, answer] = [...services.answers].find(([part]) => address.includes(part)) ?? [];
    if (typeof answer === 'function') answer(response);
    else response.writeHead(answer ? 200 : 404).end(answer ? JSON.stringify(answer) : 'Not Found');
  });
  let spy;
  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const { fetch } = globalThis;
    spy = vi.spyOn(globalThis, 'fetch').mockImplementation((address, options) => {
      const isLocal = new URL(address).hostname === '127.0.0.1';
      return fetch(
        isLocal ? address : `http://127.0.0.1:${server.address().port}/${encodeURIComponent(address)}`,
        options,
      );
    });
  });
  beforeEach(() => {
    services.answers.clear();
    services.asked.length = 0;
  });
  afterAll(() => {
    spy.mockRestore();
    server.close().closeAllConnections();
  });
  return services;
}
