import { generateKeyPairSync, sign } from 'node:crypto';
import { uint, vector } from './bytes.ts';

const MLS_1_0 = uint(2, 1);
const PUBLIC_MESSAGE = uint(2, 1);
const BASIC_CREDENTIAL = uint(2, 1);
const EXTERNAL_SENDER = uint(1, 2);
const PROPOSAL = uint(1, 2);
const ProposalType = { add: uint(2, 1), remove: uint(2, 3) };
const SIGNATURE_LABEL = Buffer.from('MLS 1.0 FramedContentTBS');
/** An uncompressed P-256 point, with which the DER form of a public key ends. */
const POINT_BYTES = 65;

/** The voice server's part in MLS (RFC 9420): it proposes who joins and leaves, and holds no group secret. */
export class ExternalSender {
  readonly #keys = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  readonly #groupId: Buffer;

  constructor(channelId: string) {
    this.#groupId = uint(8, BigInt(channelId));
  }

  /** The signature key and credential by which members recognise its proposals. */
  get identity(): Buffer {
    const point = this.#keys.publicKey.export({ type: 'spki', format: 'der' }).subarray(-POINT_BYTES);
    return Buffer.concat([vector(point), BASIC_CREDENTIAL, vector(uint(1, 0))]);
  }

  proposeAdd(epoch: bigint, keyPackage: Buffer): Buffer {
    return this.#propose(epoch, ProposalType.add, keyPackage);
  }

  proposeRemove(epoch: bigint, leafIndex: number): Buffer {
    return this.#propose(epoch, ProposalType.remove, uint(4, leafIndex));
  }

  #propose(epoch: bigint, type: Buffer, subject: Buffer): Buffer {
    const senderIndex = uint(4, 0);
    const authenticatedData = vector();
    const content = Buffer.concat([
      MLS_1_0,
      PUBLIC_MESSAGE,
      vector(this.#groupId),
      uint(8, epoch),
      EXTERNAL_SENDER,
      senderIndex,
      authenticatedData,
      PROPOSAL,
      type,
      subject,
    ]);
    const labelled = Buffer.concat([vector(SIGNATURE_LABEL), vector(content)]);
    return Buffer.concat([content, vector(sign('sha256', labelled, this.#keys.privateKey))]);
  }
}
