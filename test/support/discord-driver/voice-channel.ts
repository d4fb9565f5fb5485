import type { StandIn } from '../../../src/playground/stand-in/stand-in.ts';
import { BOT, type Guild, type VoiceChannel } from '../../../src/playground/stand-in/world.ts';

/** A voice or stage channel, and what can go wrong in it. */
export class TestVoiceChannel {
  readonly id: string;
  readonly guild: Guild;
  readonly state: VoiceChannel;
  readonly #standIn: StandIn;

  constructor(standIn: StandIn, guild: Guild, state: VoiceChannel) {
    this.id = state.id;
    this.guild = guild;
    this.state = state;
    this.#standIn = standIn;
  }

  /** How often the bot has identified to the voice server, refusals included. A resume does not count. */
  get voiceConnections() {
    return this.#faults.identifies;
  }

  update(changes: { name?: string; userLimit?: number; botPermissions?: bigint }) {
    this.#standIn.voiceChannels.update(this.guild, this.state, changes);
  }

  delete() {
    this.#standIn.voiceChannels.delete(this.guild, this.state);
  }

  /** Sends a null endpoint and closes with 4022. Resolves when the new server has been named. */
  changeRegion() {
    return this.#standIn.voice.changeRegion(this.guild, this.state);
  }

  /** Closes the bot's voice socket, once. */
  closeVoice(code: number) {
    if (!this.#call?.connection) throw new Error(`The bot is not connected to ${this.state.name}.`);
    this.#calls.interrupt(this.#call, code);
  }

  /** Closes the bot's voice socket and every later one, until called with null. */
  refuseVoice(code: number | null) {
    this.#faults.refusal = code;
    if (code && this.#call) this.#calls.interrupt(this.#call, code);
  }

  /** Sends proposals that the bot cannot process: now if it is connected, or else in its next handshake. */
  breakHandshake() {
    if (this.#call?.connection?.isReady) this.#call.connection.group.proposeStranger();
    else this.#faults.breakNextHandshake = true;
  }

  /** Offers only these in later handshakes. */
  offerCiphers(ciphers) {
    this.#faults.ciphers = ciphers;
  }

  /** Sends the bot's voice socket this message as it is. */
  garbleVoice(message: string | Buffer) {
    this.#call.connection.link.sendRaw(message);
  }

  inviteBotToSpeak() {
    if (!this.state.stage || this.guild.voiceStates.get(BOT.id)?.channel !== this.state) {
      throw new Error(`The bot is not on a stage called ${this.state.name}.`);
    }
    this.#standIn.voice.update(this.guild, BOT.id, { suppress: false, requestedToSpeakAt: null });
  }

  get #calls() {
    return this.#standIn.voiceServer.calls;
  }

  get #call() {
    const call = this.#calls.in(this.guild);
    return call?.channel === this.state ? call : undefined;
  }

  get #faults() {
    return this.#calls.faultsOf(this.state);
  }
}
