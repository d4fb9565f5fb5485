import type { WebSocket } from 'ws';
import { uint } from './bytes.ts';
import { Op } from './protocol.ts';

const MESSAGES_KEPT = 256;
const SEQUENCES = 0x10000;
const ABNORMAL_CLOSURE = 1006;

/** One code is never sent, and stands for a connection that just breaks. */
export function closeWith(socket: WebSocket, code: number): void {
  if (code === ABNORMAL_CLOSURE) socket.terminate();
  else socket.close(code);
}

/** The numbered messages to one voice client, which outlast a socket so that the client can resume. */
export class Link {
  #socket: WebSocket | undefined;
  #sequence = 0;
  readonly #recent: { seq: number; message: string | Buffer }[] = [];

  constructor(socket: WebSocket) {
    this.#socket = socket;
  }

  get isOpen(): boolean {
    return this.#socket !== undefined && this.#socket.readyState === this.#socket.OPEN;
  }

  /** A Buffer goes as a binary message, anything else as JSON. */
  send(op: number, d: object | Buffer): void {
    const seq = ++this.#sequence % SEQUENCES;
    const message = Buffer.isBuffer(d)
      ? Buffer.concat([uint(2, seq), uint(1, op), d])
      : JSON.stringify({ op, d, seq });
    if (this.#recent.push({ seq, message }) > MESSAGES_KEPT) this.#recent.shift();
    if (this.isOpen) this.#socket?.send(message);
  }

  /** For a test of what no client could read. */
  sendRaw(message: string | Buffer): void {
    this.#socket?.send(message);
  }

  /** Replays what came after `seen`, unless that is no longer kept. */
  resume(socket: WebSocket, seen: number): boolean {
    const last = this.#recent.findIndex(({ seq }) => seq === seen);
    if (last < 0) return false;
    this.#socket?.terminate();
    this.#socket = socket;
    // First, because @discordjs/voice drops binary messages until it has resumed.
    socket.send(JSON.stringify({ op: Op.resumed, d: null }));
    for (const { message } of this.#recent.slice(last + 1)) socket.send(message);
    return true;
  }

  close(code: number): void {
    if (this.#socket) closeWith(this.#socket, code);
    this.#socket = undefined;
  }
}
