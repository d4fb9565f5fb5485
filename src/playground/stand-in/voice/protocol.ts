// Version 8 of Discord's voice gateway.
import { z } from 'zod';

export const Op = {
  identify: 0,
  selectProtocol: 1,
  ready: 2,
  heartbeat: 3,
  sessionDescription: 4,
  speaking: 5,
  heartbeatAck: 6,
  resume: 7,
  hello: 8,
  resumed: 9,
  clientsConnect: 11,
  clientDisconnect: 13,
  prepareTransition: 21,
  executeTransition: 22,
  transitionReady: 23,
  prepareEpoch: 24,
  externalSender: 25,
  keyPackage: 26,
  proposals: 27,
  commitWelcome: 28,
  announceCommit: 29,
  welcome: 30,
  invalidCommitWelcome: 31,
} as const;

export const Close = {
  undecodable: 4002,
  notAuthenticated: 4003,
  authenticationFailed: 4004,
  alreadyAuthenticated: 4005,
  sessionInvalid: 4006,
  disconnected: 4014,
  serverCrashed: 4015,
  unknownEncryption: 4016,
  daveRequired: 4017,
  callTerminated: 4022,
} as const;

export const DAVE_VERSION = 1;
/** Discord always offers the second, and the first only where its hardware suits. */
export const CIPHERS = ['aead_aes256_gcm_rtpsize', 'aead_xchacha20_poly1305_rtpsize'] as const;
export type Cipher = (typeof CIPHERS)[number];

const credentials = z.object({ server_id: z.string(), session_id: z.string(), token: z.string() });
const packet = <const O extends number, S extends z.ZodType>(op: O, d: S) =>
  z.object({ op: z.literal(op), d });

const clientPacket = z.discriminatedUnion('op', [
  packet(
    Op.identify,
    credentials.extend({ user_id: z.string(), max_dave_protocol_version: z.int().default(0) }),
  ),
  packet(Op.resume, credentials.extend({ seq_ack: z.int().default(-1) })),
  packet(Op.selectProtocol, z.object({ protocol: z.literal('udp'), data: z.object({ mode: z.string() }) })),
  packet(Op.heartbeat, z.object({ t: z.number() })),
  packet(Op.speaking, z.object({ speaking: z.int(), ssrc: z.int() })),
  packet(Op.transitionReady, z.object({ transition_id: z.int() })),
  packet(Op.invalidCommitWelcome, z.object({ transition_id: z.int() })),
]);

export type Credentials = z.output<typeof credentials>;
export type ClientPacket =
  z.output<typeof clientPacket> | { op: typeof Op.keyPackage | typeof Op.commitWelcome; d: Buffer };

/** Undefined for anything that a client may not send. */
export function parsePacket(data: Buffer, isBinary: boolean): ClientPacket | undefined {
  if (isBinary) {
    const op = data[0];
    return op === Op.keyPackage || op === Op.commitWelcome ? { op, d: data.subarray(1) } : undefined;
  }
  try {
    return clientPacket.parse(JSON.parse(data.toString()));
  } catch {
    return undefined;
  }
}
