import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/**
 * Stands between a client and a real service at `host:port`, to make it slow or unreachable.
 * `relay` carries the client's bytes to the service.
 */
export async function startProxy(address, relay = (client, service) => void client.pipe(service)) {
  const { hostname, port } = new URL(`tcp://${address}`);
  const sockets = new Set();
  const server = createServer((client) => {
    const service = connect(Number(port), hostname);
    for (const socket of [client, service]) {
      sockets.add(socket.setNoDelay());
      socket.on('error', () => {});
      socket.on('close', () => {
        sockets.delete(socket);
        client.destroy();
        service.destroy();
      });
    }
    relay(client, service);
    service.on('data', (data) => {
      service.pause();
      const pass = () => {
        client.write(data);
        service.resume();
      };
      if (heldUntil > Date.now()) setTimeout(pass, heldUntil - Date.now());
      else pass();
    });
  });
  let heldUntil = 0;
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port: ownPort } = server.address();
  return {
    address: `127.0.0.1:${ownPort}`,
    connections: () => sockets.size / 2,
    /** Holds back the service's answers for this long. */
    hold(ms) {
      heldUntil = Date.now() + ms;
    },
    /** Drops all connections and refuses new ones. */
    cut() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
    mend: () => once(server.listen(ownPort, '127.0.0.1'), 'listening'),
  };
}
