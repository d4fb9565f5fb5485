import { Flag } from '../../../src/playground/rules/constants.ts';
import type { Value } from '../../../src/playground/rules/input.ts';
import * as actions from '../../../src/playground/stand-in/actions.ts';
import { memberMessage, newMessage } from '../../../src/playground/stand-in/message.ts';
import type { StandIn } from '../../../src/playground/stand-in/stand-in.ts';
import {
  ADMIN_PERMISSIONS,
  channelOf,
  type Guild,
  MEMBER_PERMISSIONS,
  type Sender,
} from '../../../src/playground/stand-in/world.ts';
import { Ear } from './ear.ts';
import { attach, perform, type Reply, type TestFile } from './reply.ts';
import type { TestVoiceChannel } from './voice-channel.ts';
import { acknowledgement } from './waiting.ts';

export interface MemberOptions {
  admin?: boolean;
  roles?: ({ id: string } | string)[];
  /** Held besides an ordinary member's, such as Manage Server alone. */
  permissions?: bigint;
  /** Taken from an ordinary member's. */
  denied?: bigint;
}

type Options = Record<string, Value | { id: string } | TestFile | undefined>;

/** A user in one server, or in their DM with the bot. */
export class Member {
  readonly id: string;
  readonly name: string;
  readonly sender: Sender;
  readonly #standIn: StandIn;

  constructor(standIn: StandIn, sender: Sender) {
    this.id = sender.user.id;
    this.name = sender.user.name;
    this.sender = sender;
    this.#standIn = standIn;
  }

  /** The same user in a server. Options replace the roles and permissions that they hold there. */
  in({ state: guild }: { state: Guild }, options?: MemberOptions) {
    const { user } = this.sender;
    if (options || !guild.members.has(user.id)) {
      this.#standIn.addMember(guild, user, {
        roles: options?.roles?.map((role) => (typeof role === 'string' ? role : role.id)) ?? [],
        permissions: options?.admin
          ? ADMIN_PERMISSIONS
          : (MEMBER_PERMISSIONS & ~(options?.denied ?? 0n)) | (options?.permissions ?? 0n),
      });
    }
    return new Member(this.#standIn, { user, guild });
  }

  inThread() {
    return new Member(this.#standIn, { ...this.sender, inThread: true });
  }

  inVoiceChat(channel: TestVoiceChannel) {
    return new Member(this.#standIn, { ...this.sender, voiceChat: channel.state });
  }

  /** Joins or moves, whatever the channel's limit. The ear hears from now on, wherever the member goes. */
  joinVoice({ guild, state }: TestVoiceChannel) {
    const ear = new Ear();
    this.#standIn.voiceServer.calls.listen(guild, this.id, (opus) =>
      ear.frames.push({ at: performance.now(), opus }),
    );
    this.#standIn.voice.join(guild, this.id, state);
    return ear;
  }

  leaveVoice() {
    this.#standIn.voice.leave(this.sender.guild, this.id);
  }

  /** `mute` is a moderator's. */
  setVoice({ mute, ...own }: { mute?: boolean; selfDeaf?: boolean; selfMute?: boolean }) {
    const { guild } = this.sender;
    if (mute !== undefined) this.#standIn.voice.mute(guild, this.id, mute);
    if (Object.keys(own).length > 0) this.#standIn.voice.update(guild, this.id, own);
  }

  inDm() {
    return new Member(this.#standIn, { user: this.sender.user });
  }

  /**
   * Rejects what Discord's app would not send (a required option missing, a value out of bounds, a server's
   * command in a DM) unless `unchecked`. Default member permissions are never applied.
   */
  async run(command: string, options: Options = {}, how: { unchecked?: boolean; timeout?: number } = {}) {
    const action = actions.command(this.#standIn, this.sender, command, this.#values(options), how.unchecked);
    return perform(this.#standIn, action, how.timeout);
  }

  /** Picks a command from the Apps menu of the member's own message, which has this body. */
  async runOnMessage(
    command: string,
    { content = '', embeds, files = [] }: { content?: string; embeds?: []; files?: TestFile[] },
  ) {
    const attached = files.map((file) => attach(this.#standIn, this.sender, file));
    const target = memberMessage(this.sender, content, embeds, attached);
    return perform(this.#standIn, actions.messageCommand(this.#standIn, this.sender, command, target));
  }

  async suggest(command: string, option: string, typed = '', others: Options = {}) {
    return (await this.timeSuggestion(command, option, typed, others)).choices;
  }

  async timeSuggestion(command: string, option: string, typed = '', others: Options = {}) {
    const values = { ...this.#values(others), [option]: typed };
    const interaction = this.#standIn.start(
      actions.autocomplete(this.#standIn, this.sender, command, option, values),
    );
    await acknowledgement(interaction);
    return { choices: interaction.choices ?? [], acknowledgedAfter: interaction.acknowledgedAfter };
  }

  /** Sends any custom id, whether or not a message has it. */
  async press(customId: string, { values, on }: { values?: string[]; on?: Reply } = {}) {
    const message = on?.message ?? newMessage(channelOf(this.sender), Flag.ephemeral | Flag.v2);
    return perform(this.#standIn, actions.component(this.sender, message, customId, values));
  }

  #values(options: Options): actions.Values {
    const toValue = (given: Options[string]) => {
      if (typeof given !== 'object') return given;
      if ('id' in given) return given.id;
      return attach(this.#standIn, this.sender, given).id;
    };
    return Object.fromEntries(Object.entries(options).map(([name, given]) => [name, toValue(given)]));
  }
}
