import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { jsonLine } from '../support/json-line.ts';

export type ServiceName = 'cassandra' | 'redis';
export type Variables = Record<string, string>;

/** A connection's first line. With `own` or `borrow`, the services then run for as long as it is open. */
export interface Request {
  kind: 'own' | 'borrow' | 'look';
  /** From the keeper's record, which only this user can read. */
  token: string;
  pid: number;
  services: ServiceName[];
}

export type Notice =
  | { kind: 'progress'; message: string }
  | { kind: 'ready'; variables: Variables }
  | { kind: 'refused'; message: string };

export function send(socket: Socket, message: Request | Notice): void {
  if (socket.writable) socket.write(jsonLine(message));
}

/** Calls back with each line of JSON. Anything else, or a broken connection, just closes the socket. */
export function receive<T extends Request | Notice>(socket: Socket, onMessage: (message: T) => void): void {
  const hangUp = () => socket.destroy();
  socket.on('error', hangUp);
  createInterface({ input: socket })
    .on('error', hangUp)
    .on('line', (line) => {
      const message = parse<T>(line);
      if (message) onMessage(message);
      else hangUp();
    });
}

function parse<T>(line: string): T | null {
  try {
    return JSON.parse(line) as T;
  } catch {
    return null;
  }
}
