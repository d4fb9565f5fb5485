import { randomInt } from 'node:crypto';
import type { Message } from '../../../src/playground/stand-in/message.ts';
import type { StandIn } from '../../../src/playground/stand-in/stand-in.ts';
import {
  BOT,
  type Guild,
  hasChannel,
  newGuild,
  newUser,
  newVoiceChannel,
  type VoiceChannel,
} from '../../../src/playground/stand-in/world.ts';
import { Member, type MemberOptions } from './member.ts';
import { Reply } from './reply.ts';
import { TestVoiceChannel } from './voice-channel.ts';

const randomId = () => `${randomInt(1e8, 1e9)}${randomInt(1e8, 1e9)}`;

/** A server that has the bot. */
export class TestGuild {
  readonly id: string;
  readonly state: Guild;
  readonly #posted = new Map<string, Reply>();
  readonly #standIn: StandIn;

  constructor(standIn: StandIn, { id = randomId(), name = 'Test server' }) {
    this.id = id;
    this.state = standIn.guilds.get(id) ?? newGuild(name, id);
    this.#standIn = standIn;
    standIn.setBot(this.state, 'present');
    standIn.setMaxListeners(0).on('message', (message: Message) => {
      if (message.cause || message.author !== BOT || !hasChannel(this.state, message.channelId)) return;
      if (!this.#posted.has(message.id)) this.#posted.set(message.id, new Reply(standIn, message));
    });
  }

  get channelId() {
    return this.state.channelId;
  }

  /** What the bot posted with its own token, in any channel here, and nobody has deleted. */
  get channelMessages() {
    return [...this.#posted.values()].filter(({ deleted }) => !deleted);
  }

  /** Deletes it as a moderator would, which the bot is not told. */
  deleteMessage({ message }: Reply) {
    this.#standIn.deleteMessage(message);
  }

  /** Leaves the bot with these permissions and no others, apart from those that a voice channel gives. */
  allowBot(permissions: bigint) {
    this.#standIn.allowBot(this.state, permissions);
  }

  /**
   * `botPermissions` says which the bot has of View Channel, Connect, Speak, Request to Speak, Move Members
   * and Mute Members: by default the first four. The id of a channel that exists gives that channel.
   */
  voiceChannel(options: Partial<VoiceChannel> = {}) {
    const existing = this.state.voiceChannels.get(options.id);
    const channel = existing ?? newVoiceChannel(options);
    if (!existing) this.#standIn.voiceChannels.create(this.state, channel);
    return new TestVoiceChannel(this.#standIn, this.state, channel);
  }

  get botVoice() {
    const state = this.state.voiceStates.get(BOT.id);
    if (!state) return null;
    return {
      channelId: state.channel.id,
      mute: this.state.muted.has(BOT.id),
      suppress: state.suppress,
      requestedToSpeak: state.requestedToSpeakAt !== null,
      selfDeaf: state.selfDeaf,
    };
  }

  moveBot(channel: TestVoiceChannel) {
    if (!this.botVoice) throw new Error('The bot is in no voice channel.');
    this.#standIn.voice.join(this.state, BOT.id, channel.state);
  }

  kickBot() {
    this.#standIn.voice.leave(this.state, BOT.id);
  }

  muteBot(mute: boolean) {
    this.#standIn.voice.mute(this.state, BOT.id, mute);
  }

  role(name: string) {
    const role = { id: randomId(), name };
    this.#standIn.addRole(this.state, role);
    return role;
  }

  member({
    id = randomId(),
    bot = false,
    ...options
  }: MemberOptions & { id?: string; name?: string; bot?: boolean } = {}) {
    const user = { ...newUser(options.name ?? (options.admin ? 'Admin' : 'Member'), id), bot };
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
