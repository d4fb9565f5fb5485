import { DAVESession } from '@snazzah/davey';
import { snowflake } from '../snowflake.ts';
import { BOT } from '../world.ts';
import { uint, vector } from './bytes.ts';
import { ExternalSender } from './external-sender.ts';
import { DAVE_VERSION, Op } from './protocol.ts';

const APPEND = 0;
const AUDIO = 0;
/** Needs no acknowledgement, and takes effect at once. */
const FIRST_TRANSITION = 0;
const LAST_TRANSITION = 0xffff;

type Send = (op: number, data: object | Buffer) => void;
type Sessions = Map<string, DAVESession>;

/**
 * The end-to-end encrypted group (DAVE) of the bot and its listeners, each of whom has a real MLS session.
 * Discord takes the first commit that it gets, and here a listener's always comes before the bot's.
 */
export class DaveGroup {
  readonly #channelId: string;
  readonly #send: Send;
  readonly #sender: ExternalSender;
  /** Who is in the channel, as the bot has been told. */
  #listeners: string[] = [];
  /** Empty while no group stands. */
  #members: Sessions = new Map();
  /** The bot's, until a group uses it up. */
  #keyPackage: Buffer | undefined;
  #transition = FIRST_TRANSITION;

  constructor(channelId: string, send: Send) {
    this.#channelId = channelId;
    this.#send = send;
    this.#sender = new ExternalSender(channelId);
  }

  get stands(): boolean {
    return this.#members.size > 0;
  }

  announceSender(): void {
    this.#send(Op.externalSender, this.#sender.identity);
  }

  /** A bot that sends a key package has forgotten any group that it was in. */
  admitBot(keyPackage: Buffer): void {
    this.#members.clear();
    this.#keyPackage = keyPackage;
    this.#form();
  }

  setListeners(listeners: string[]): void {
    const joined = listeners.filter((id) => !this.#listeners.includes(id));
    const left = this.#listeners.filter((id) => !listeners.includes(id));
    if (joined.length + left.length === 0) return;
    this.#listeners = listeners;
    if (joined.length > 0) this.#send(Op.clientsConnect, { user_ids: joined });
    for (const id of left) this.#send(Op.clientDisconnect, { user_id: id });

    if (!this.stands) this.#form();
    else if (left.length === this.#members.size) this.#reset();
    else this.#change(joined, left);
  }

  /** Undefined if the frame is not for this listener's keys, as happens around a transition. */
  decrypt(listenerId: string, frame: Buffer): Buffer | undefined {
    try {
      return this.#members.get(listenerId)?.decrypt(BOT.id, AUDIO, frame);
    } catch {
      return undefined;
    }
  }

  /** Proposes a user whom the bot was never told of, which @discordjs/voice answers with an uncaught error. */
  proposeStranger(): void {
    const [member] = this.#members.values();
    const keyPackage = this.#newSession(snowflake()).getSerializedKeyPackage();
    this.#sendProposals(vector(this.#sender.proposeAdd(member?.epoch ?? 0n, keyPackage)));
  }

  #form(): void {
    const [founder, ...others] = this.#listeners;
    if (!founder || !this.#keyPackage) return;
    const keyPackage = this.#keyPackage;
    this.#keyPackage = undefined;
    this.#members = this.#newSessions([founder]);
    const joiners = this.#newSessions(others);
    const proposals = [keyPackage, ...keyPackagesOf(joiners)].map((each) =>
      this.#sender.proposeAdd(0n, each),
    );
    const { welcome } = this.#commit(vector(...proposals), joiners);
    if (welcome) this.#send(Op.welcome, Buffer.concat([uint(2, FIRST_TRANSITION), welcome]));
  }

  #change(joined: string[], left: string[]): void {
    const [member] = this.#members.values();
    const epoch = member?.epoch ?? 0n;
    const joiners = this.#newSessions(joined);
    const leaves = left.flatMap((id) => this.#members.get(id)?.ownLeafIndex ?? []);
    const proposals = vector(
      ...leaves.map((leaf) => this.#sender.proposeRemove(epoch, leaf)),
      ...keyPackagesOf(joiners).map((each) => this.#sender.proposeAdd(epoch, each)),
    );
    for (const id of left) this.#members.delete(id);
    const { commit } = this.#commit(proposals, joiners);
    this.#transition = (this.#transition % LAST_TRANSITION) + 1;
    this.#sendProposals(proposals);
    this.#send(Op.announceCommit, Buffer.concat([uint(2, this.#transition), commit]));
  }

  /** Leaves the bot alone, to send a new key package for the next group. */
  #reset(): void {
    this.#members.clear();
    this.#send(Op.prepareEpoch, { epoch: 1, protocol_version: DAVE_VERSION });
    this.#send(Op.prepareTransition, { transition_id: FIRST_TRANSITION, protocol_version: DAVE_VERSION });
  }

  /** Takes the listeners' sessions to the next epoch. */
  #commit(proposals: Buffer, joiners: Sessions): { commit: Buffer; welcome: Buffer | undefined } {
    const members = [...this.#members.values()];
    const known = [BOT.id, ...this.#listeners];
    const [{ commit, welcome } = {}] = members.map((each) => each.processProposals(APPEND, proposals, known));
    if (!commit) throw new Error('The proposals gave no commit.');
    for (const member of members) member.processCommit(commit);
    for (const [id, joiner] of joiners) {
      if (welcome) joiner.processWelcome(welcome);
      this.#members.set(id, joiner);
    }
    return { commit, welcome };
  }

  #sendProposals(proposals: Buffer): void {
    this.#send(Op.proposals, Buffer.concat([uint(1, APPEND), proposals]));
  }

  #newSessions(userIds: string[]): Sessions {
    return new Map(userIds.map((id) => [id, this.#newSession(id)]));
  }

  #newSession(userId: string): DAVESession {
    const session = new DAVESession(DAVE_VERSION, userId, this.#channelId);
    session.setExternalSender(this.#sender.identity);
    return session;
  }
}

const keyPackagesOf = (sessions: Sessions): Buffer[] =>
  [...sessions.values()].map((session) => session.getSerializedKeyPackage());
