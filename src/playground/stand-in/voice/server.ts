import { createSocket, type RemoteInfo } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { type WebSocket, WebSocketServer } from 'ws';
import { BOT } from '../world.ts';
import { Calls } from './calls.ts';
import { type Certificate, LOOPBACK } from './certificate.ts';
import type { VoiceConnection } from './connection.ts';
import { answerDiscovery, isDiscovery, ssrcOf } from './datagrams.ts';
import { closeWith } from './link.ts';
import { type ClientPacket, Close, DAVE_VERSION, Op, parsePacket } from './protocol.ts';

const HEARTBEAT_MS = 13_750;
const MAX_MESSAGE_BYTES = 1024 * 1024;
/** Holds the audio of many servers while this process is busy. The system may grant less. */
const UDP_BUFFER_BYTES = 4 * 1024 * 1024;

/** Discord's voice server: a gateway over TLS, and a UDP port for audio. */
export class VoiceServer {
  readonly calls: Calls;
  readonly #violate: (reason: string) => void;
  readonly #https = createServer((_request, response) => response.writeHead(426).end());
  readonly #sockets = new WebSocketServer({ server: this.#https, maxPayload: MAX_MESSAGE_BYTES });
  readonly #udp = createSocket('udp4');
  #endpoint = '';

  constructor(violate: (reason: string) => void) {
    this.#violate = violate;
    this.calls = new Calls(violate);
    this.#sockets.on('connection', (socket) => this.#accept(socket));
    this.#udp.on('message', (datagram, sender) => this.#receiveDatagram(datagram, sender));
  }

  /** As in Voice Server Update, without a scheme. */
  get endpoint(): string {
    return this.#endpoint;
  }

  async start({ key, cert }: Certificate): Promise<void> {
    this.#https.setSecureContext({ key, cert });
    await once(this.#https.listen(0, LOOPBACK), 'listening');
    await once(this.#udp.bind(0, LOOPBACK), 'listening');
    this.#endpoint = `${LOOPBACK}:${(this.#https.address() as AddressInfo).port}`;
    try {
      this.#udp.setRecvBufferSize(UDP_BUFFER_BYTES);
    } catch {
      // Some systems refuse a size that Linux would only reduce.
    }
  }

  async stop(): Promise<void> {
    if (!this.#https.listening) return;
    const closed = new Promise((resolve) => this.#https.close(resolve));
    for (const socket of this.#sockets.clients) socket.terminate();
    this.#https.closeAllConnections();
    this.#udp.close();
    await closed;
  }

  #receiveDatagram(datagram: Buffer, sender: RemoteInfo): void {
    if (isDiscovery(datagram)) this.#udp.send(answerDiscovery(datagram, sender), sender.port, sender.address);
    else this.calls.connectionOf(ssrcOf(datagram))?.receiveAudio(datagram);
  }

  #accept(socket: WebSocket): void {
    let connection: VoiceConnection | undefined;
    socket.on('error', () => socket.terminate());
    socket.on('message', (data: Buffer, isBinary) => {
      const packet = parsePacket(data, isBinary);
      if (!packet) this.#refuse(socket, Close.undecodable, 'a message could not be decoded');
      else if (packet.op === Op.heartbeat) socket.send(JSON.stringify({ op: Op.heartbeatAck, d: packet.d }));
      else if (!connection) connection = this.#authenticate(socket, packet);
      else if (packet.op !== Op.identify && packet.op !== Op.resume) connection.receive(packet);
      else this.#refuse(socket, Close.alreadyAuthenticated, 'the bot identified twice');
    });
    socket.send(JSON.stringify({ op: Op.hello, d: { v: 8, heartbeat_interval: HEARTBEAT_MS } }));
  }

  #authenticate(socket: WebSocket, packet: ClientPacket): VoiceConnection | undefined {
    if (packet.op !== Op.identify && packet.op !== Op.resume) {
      return this.#refuse(socket, Close.notAuthenticated, `opcode ${packet.op} came before Identify`);
    }
    // No violation: the bot may have been moved or kicked while it was connecting.
    const call = this.calls.find(packet.d);
    if (!call) return void socket.close(Close.sessionInvalid);
    const faults = this.calls.faultsOf(call.channel);
    if (packet.op === Op.identify) faults.identifies++;
    if (faults.refusal) return void closeWith(socket, faults.refusal);

    if (packet.op === Op.resume) {
      if (call.connection?.link.resume(socket, packet.d.seq_ack)) return call.connection;
      return void socket.close(Close.sessionInvalid);
    }
    if (packet.d.user_id !== BOT.id) {
      return this.#refuse(socket, Close.authenticationFailed, 'the bot identified as another user');
    }
    if (packet.d.max_dave_protocol_version < DAVE_VERSION) {
      return this.#refuse(socket, Close.daveRequired, 'end-to-end encryption (DAVE) is required');
    }
    const connection = this.calls.connect(call, socket);
    const { port } = this.#udp.address();
    connection.link.send(Op.ready, { ssrc: connection.ssrc, ip: LOOPBACK, port, modes: faults.ciphers });
    return connection;
  }

  #refuse(socket: WebSocket, code: number, reason: string): undefined {
    this.#violate(reason);
    socket.close(code);
  }
}
