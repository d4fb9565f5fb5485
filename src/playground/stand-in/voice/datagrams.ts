// What travels over UDP: IP discovery, and audio as RTP.
import { createDecipheriv } from 'node:crypto';
import type { RemoteInfo } from 'node:dgram';
import { xchacha20poly1305 } from '@noble/ciphers/chacha.js';
import type { Cipher } from './protocol.ts';

const DISCOVERY_BYTES = 74;
const Discovery = { request: 1, response: 2 };
const RTP_VERSION = 2;
const HEADER_BYTES = 12;
const TAG_BYTES = 16;
const NONCE_BYTES = 4;
const SILENCE = Buffer.from([0xf8, 0xff, 0xfe]);
const DAVE_MARKER = Buffer.from([0xfa, 0xfa]);

export const isDiscovery = (datagram: Buffer): boolean =>
  datagram.length === DISCOVERY_BYTES && datagram.readUInt16BE(0) === Discovery.request;

/** Tells the client the address and port that its request came from. */
export function answerDiscovery(request: Buffer, { address, port }: RemoteInfo): Buffer {
  const response = Buffer.alloc(DISCOVERY_BYTES);
  response.writeUInt16BE(Discovery.response, 0);
  request.copy(response, 2, 2, 8);
  response.write(address, 8);
  response.writeUInt16BE(port, DISCOVERY_BYTES - 2);
  return response;
}

/** The source of an RTP packet. Undefined for anything else, such as a keep-alive. */
export const ssrcOf = (datagram: Buffer): number | undefined =>
  datagram.length > HEADER_BYTES + TAG_BYTES + NONCE_BYTES && datagram.readUInt8(0) >> 6 === RTP_VERSION
    ? datagram.readUInt32BE(8)
    : undefined;

const DECIPHERS: Record<Cipher, (key: Buffer, nonce: Buffer, header: Buffer, sealed: Buffer) => Buffer> = {
  aead_aes256_gcm_rtpsize(key, nonce, header, sealed) {
    const decipher = createDecipheriv('aes-256-gcm', key, Buffer.concat([nonce], 12))
      .setAAD(header)
      .setAuthTag(sealed.subarray(-TAG_BYTES));
    return Buffer.concat([decipher.update(sealed.subarray(0, -TAG_BYTES)), decipher.final()]);
  },
  aead_xchacha20_poly1305_rtpsize: (key, nonce, header, sealed) =>
    Buffer.from(xchacha20poly1305(key, Buffer.concat([nonce], 24), header).decrypt(sealed)),
};

/** Removes the transport encryption. Undefined if the packet was not made with this cipher and key. */
export function decryptRtp(
  packet: Buffer,
  { cipher, key }: { cipher: Cipher; key: Buffer },
): Buffer | undefined {
  const [header, sealed] = [packet.subarray(0, HEADER_BYTES), packet.subarray(HEADER_BYTES, -NONCE_BYTES)];
  try {
    return DECIPHERS[cipher](key, packet.subarray(-NONCE_BYTES), header, sealed);
  } catch {
    return undefined;
  }
}

export const isSilence = (frame: Buffer): boolean => frame.equals(SILENCE);

export const isEndToEndEncrypted = (frame: Buffer): boolean => frame.subarray(-2).equals(DAVE_MARKER);
