import { randomInt } from 'node:crypto';
import type { Message } from '../../../src/playground/stand-in/message.ts';
import type { StandIn } from '../../../src/playground/stand-in/stand-in.ts';
import { type Guild, newGuild, newUser } from '../../../src/playground/stand-in/world.ts';
import { Member, type MemberOptions } from './member.ts';
import { Reply } from './reply.ts';

const randomId = () => `${randomInt(1e8, 1e9)}${randomInt(1e8, 1e9)}`;

/** A server that has the bot. */
export class TestGuild {
  readonly id: string;
  readonly state: Guild;
  /** What the bot posted with its own token, rather than in answer to an interaction. */
  readonly channelMessages: Reply[] = [];
  readonly #standIn: StandIn;

  constructor(standIn: StandIn, { id = randomId(), name = 'Test server' }) {
    this.id = id;
    this.state = standIn.guilds.get(id) ?? newGuild(name, id);
    this.#standIn = standIn;
    standIn.setBot(this.state, 'present');
    standIn.setMaxListeners(0).on('message', (message: Message) => {
      if (message.cause || ![this.channelId, this.state.threadId].includes(message.channelId)) return;
      if (!this.channelMessages.some(({ id }) => id === message.id)) {
        this.channelMessages.push(new Reply(standIn, message));
      }
    });
  }

  get channelId() {
    return this.state.channelId;
  }

  /** Leaves the bot with these permissions and no others. */
  allowBot(permissions: bigint) {
    this.state.botPermissions = permissions;
  }

  role(name: string) {
    const role = { id: randomId(), name };
    this.#standIn.addRole(this.state, role);
    return role;
  }

  member({ id = randomId(), ...options }: MemberOptions & { id?: string; name?: string } = {}) {
    const user = newUser(options.name ?? (options.admin ? 'Admin' : 'Member'), id);
    return new Member(this.#standIn, { user }).in(this, options);
  }

  removeBot() {
    this.#standIn.setBot(this.state, 'removed');
  }

  /** Also ends an outage. */
  addBot() {
    this.#standIn.setBot(this.state, 'present');
  }

  outage() {
    this.#standIn.setBot(this.state, 'outage');
  }
}
