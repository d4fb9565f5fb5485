import { randomBytes } from 'node:crypto';
import type { WebSocket } from 'ws';
import { type Guild, hearsBot, listenersIn, type VoiceChannel } from '../world.ts';
import { decryptRtp, isEndToEndEncrypted, isSilence } from './datagrams.ts';
import { DaveGroup } from './group.ts';
import { Link } from './link.ts';
import { type Cipher, type ClientPacket, Close, DAVE_VERSION, Op } from './protocol.ts';

// Audio and signalling travel apart, so frames may overtake Speaking, or set out before a welcome arrives.
const FRAMES_BEFORE_SPEAKING = 50;
const FRAMES_BEFORE_ENCRYPTING = 150;

interface Surroundings {
  guild: Guild;
  channel: VoiceChannel;
  ssrc: number;
  ciphers: readonly Cipher[];
  /** Whether to send proposals before the external sender and the list of members. */
  breaksHandshake(): boolean;
  deliver(listenerId: string, opus: Buffer): void;
  violate(reason: string): void;
}

/** The bot's session with the voice server, from its Identify on. */
export class VoiceConnection {
  readonly link: Link;
  readonly group: DaveGroup;
  readonly ssrc: number;
  readonly #around: Surroundings;
  readonly #reportedViolations = new Set<string>();
  #secret: { cipher: Cipher; key: Buffer } | undefined;
  #hasSpoken = false;
  #unannouncedFrames = 0;
  /** How many more frames may lack end-to-end encryption, now that a group stands. */
  #plainFramesLeft = FRAMES_BEFORE_ENCRYPTING;

  constructor(socket: WebSocket, around: Surroundings) {
    this.#around = around;
    this.ssrc = around.ssrc;
    this.link = new Link(socket);
    this.group = new DaveGroup(around.channel.id, (op, data) => this.link.send(op, data));
  }

  get isReady(): boolean {
    return this.#secret !== undefined && this.link.isOpen;
  }

  receive(packet: ClientPacket): void {
    switch (packet.op) {
      case Op.selectProtocol:
        this.#describeSession(packet.d.data.mode);
        break;
      case Op.speaking:
        this.#hasSpoken ||= packet.d.speaking !== 0 && packet.d.ssrc === this.ssrc;
        break;
      case Op.keyPackage:
        this.#plainFramesLeft = FRAMES_BEFORE_ENCRYPTING;
        this.#changeGroup(() => this.group.admitBot(packet.d));
        break;
      case Op.transitionReady:
        this.link.send(Op.executeTransition, packet.d);
        break;
    }
  }

  updateListeners(): void {
    const { guild, channel } = this.#around;
    if (this.#secret) this.#changeGroup(() => this.group.setListeners(listenersIn(guild, channel)));
  }

  receiveAudio(packet: Buffer): void {
    const frame = this.#secret && decryptRtp(packet, this.#secret);
    if (!frame) this.#violate("audio was not encrypted with the session's key");
    if (!frame || isSilence(frame)) return;
    if (!this.#hasSpoken && ++this.#unannouncedFrames > FRAMES_BEFORE_SPEAKING) {
      this.#violate('audio was sent before Speaking');
    } else if (isEndToEndEncrypted(frame)) this.#play(frame);
    else if (this.group.stands && --this.#plainFramesLeft < 0) {
      this.#violate('audio was sent without end-to-end encryption');
    }
  }

  #play(frame: Buffer): void {
    const { guild, channel, deliver } = this.#around;
    for (const id of listenersIn(guild, channel)) {
      const opus = this.group.decrypt(id, frame);
      if (!opus) continue;
      this.#plainFramesLeft = 0;
      if (hearsBot(guild, id)) deliver(id, opus);
    }
  }

  #describeSession(mode: string): void {
    const cipher = this.#around.ciphers.find((offered) => offered === mode);
    if (!cipher) {
      this.#refuse(Close.unknownEncryption, `${mode} was not offered`);
      return;
    }
    this.#secret = { cipher, key: randomBytes(32) };
    this.link.send(Op.sessionDescription, {
      mode,
      secret_key: [...this.#secret.key],
      audio_codec: 'opus',
      dave_protocol_version: DAVE_VERSION,
    });
    if (this.#around.breaksHandshake()) this.group.proposeStranger();
    this.group.announceSender();
    this.updateListeners();
  }

  /** The bot's key package is first read when a listener is there to commit it. */
  #changeGroup(change: () => void): void {
    try {
      change();
    } catch (error) {
      this.#refuse(Close.undecodable, `the listeners could not form a group with the bot: ${error}`);
    }
  }

  #refuse(code: number, reason: string): void {
    this.#violate(reason);
    this.link.close(code);
  }

  /** Once for each reason, since fifty frames a second would repeat it. */
  #violate(reason: string): void {
    if (!this.#reportedViolations.has(reason)) this.#around.violate(reason);
    this.#reportedViolations.add(reason);
  }
}
