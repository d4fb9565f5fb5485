import { randomInt } from 'node:crypto';
import { createServer } from 'node:net';
import { join } from 'node:path';
import getPort from 'get-port';
import { Refusal } from '../support/errors.ts';
import { readRecord, writeRecord } from './records.ts';

export const LOOPBACK = '127.0.0.1';

/** Resolves to null if the port is free, else to the system's reason. */
function obstacleTo(host: string, port: number): Promise<string | null> {
  return new Promise((resolve) => {
    const server = createServer();
    server.once('error', (error: NodeJS.ErrnoException) => resolve(error.code ?? error.message));
    server.listen({ host, port }, () => server.close(() => resolve(null)));
  });
}

/** Below the range of outgoing connections, one of which could take the port while its service restarts. */
export const freePort = (host = LOOPBACK): Promise<number> =>
  getPort({ host, port: Array.from({ length: 50 }, () => randomInt(20_000, 32_000)) });

interface PortRequest {
  folder: string;
  /** What the port is for, such as "Redis". */
  use: string;
  host: string;
  demanded: number | undefined;
}

/** The port demanded; else the one that this folder had last time, if it is still free; else any free one. */
export async function claimPort({ folder, use, host, demanded }: PortRequest): Promise<number> {
  const path = join(folder, 'ports.json');
  const recorded = readRecord<Record<string, number>>(path) ?? {};
  let port = demanded ?? recorded[use];
  const obstacle = port === undefined ? null : await obstacleTo(host, port);
  if (obstacle && demanded !== undefined) {
    throw new Refusal(
      obstacle === 'EADDRINUSE'
        ? `Port ${port} of ${host}, which ${use} needs, is busy. Stop the program that holds it, then try again.`
        : `${use} cannot listen on ${host}:${port} (${obstacle}). Choose another address or port.`,
    );
  }
  if (obstacle || port === undefined) port = await freePort(host);
  writeRecord(path, { ...recorded, [use]: port });
  return port;
}
