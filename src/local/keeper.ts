// The keeper: one background process per PLAYLIST_HOME, which runs the local services for as long as any
// process holds a connection to it. Its parent learns its port, and records it for the others.
import { randomUUID } from 'node:crypto';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { messageOf, Refusal } from '../support/errors.ts';
import { Supervisor } from '../support/supervisor.ts';
import { DATACENTER, startCassandra } from './cassandra.ts';
import type { RunningService } from './launch.ts';
import { LOOPBACK } from './ports.ts';
import { type Request, receive, type ServiceName, send, type Variables } from './protocol.ts';
import { startRedis } from './redis.ts';

/** Ends a keeper whose parent died before it could connect. */
const FIRST_REQUEST_LIMIT_MS = 15_000;

const home = process.cwd();
const token = randomUUID();
const holders = new Map<Socket, Request>();
const stopping = new AbortController();
const { signal } = stopping;

function onProgress(message: string): void {
  for (const socket of holders.keys()) send(socket, { kind: 'progress', message });
}

function supervise(name: string, start: typeof startRedis) {
  const folder = join(home, name.toLowerCase());
  return new Supervisor<RunningService>({
    name,
    onProgress,
    signal,
    start: (previous) => start({ folder, port: previous?.port, onProgress, signal }),
  });
}

const services = { cassandra: supervise('Cassandra', startCassandra), redis: supervise('Redis', startRedis) };

/** The settings that lead to those of the named services that have started. */
function variablesOf(names: ServiceName[]): Variables {
  const portOf = (name: ServiceName) => names.includes(name) && services[name].latest?.port;
  const [cassandra, redis] = [portOf('cassandra'), portOf('redis')];
  return {
    ...(cassandra && {
      CASSANDRA_CONTACT_POINTS: `${LOOPBACK}:${cassandra}`,
      CASSANDRA_DATACENTER: DATACENTER,
    }),
    ...(redis && { REDIS_URL: `redis://${LOOPBACK}:${redis}` }),
  };
}

async function answer(socket: Socket, request: Request): Promise<void> {
  const owner = [...holders.values()].find(({ kind }) => kind === 'own');
  if (request.kind === 'own' && owner) {
    throw new Refusal(
      `playlist-bot is already running on ${home}, as process ${owner.pid}. ` +
        'Stop it with Ctrl-C, or set PLAYLIST_HOME to another folder for a second copy.',
    );
  }
  if (request.kind !== 'look') {
    holders.set(socket, request);
    await Promise.all(request.services.map((name) => services[name].ensureRunning()));
  }
  send(socket, { kind: 'ready', variables: variablesOf(request.services) });
}

/** The last holder's connection stays open until the exit, which tells it that all has stopped. */
function release(socket: Socket): void {
  if (holders.delete(socket) && holders.size === 0) void shutDown();
  else if (!signal.aborted) socket.destroy();
}

async function shutDown(): Promise<void> {
  if (signal.aborted) return;
  stopping.abort();
  server.close();
  await Promise.all(Object.values(services).map((service) => service.stop()));
  process.exit();
}

const server = createServer({ allowHalfOpen: true }, (socket) => {
  socket.on('end', () => release(socket)).on('close', () => release(socket));
  receive<Request>(socket, (request) => {
    if (request.token !== token || signal.aborted) socket.destroy();
    else
      answer(socket, request).catch((error) => send(socket, { kind: 'refused', message: messageOf(error) }));
  });
});

server.listen(0, LOOPBACK, () =>
  process.send?.({ host: LOOPBACK, port: (server.address() as AddressInfo).port, token }),
);
setTimeout(() => holders.size === 0 && shutDown(), FIRST_REQUEST_LIMIT_MS);
process.on('SIGTERM', shutDown);
