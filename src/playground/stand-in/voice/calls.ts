import { randomBytes } from 'node:crypto';
import { EventEmitter } from 'node:events';
import type { WebSocket } from 'ws';
import type { Guild, VoiceChannel } from '../world.ts';
import { VoiceConnection } from './connection.ts';
import { CIPHERS, type Cipher, Close, type Credentials } from './protocol.ts';

/** The bot's leave to connect to one voice channel. */
export interface Call {
  guild: Guild;
  channel: VoiceChannel;
  sessionId: string;
  token: string;
  connection?: VoiceConnection | undefined;
}

/** What a test wants to go wrong in a channel, and how often the bot has tried it. */
interface VoiceFaults {
  identifies: number;
  /** The code with which every connection is closed. */
  refusal: number | null;
  breakNextHandshake: boolean;
  ciphers: readonly Cipher[];
}

/** The bot's call in each server, and who takes its audio. */
export class Calls {
  readonly #violate: (reason: string) => void;
  readonly #byGuild = new Map<string, Call>();
  readonly #bySsrc = new Map<number | undefined, VoiceConnection>();
  readonly #faults = new WeakMap<VoiceChannel, VoiceFaults>();
  readonly #audio = new EventEmitter<Record<string, [opus: Buffer]>>().setMaxListeners(0);
  #lastSsrc = 0;

  constructor(violate: (reason: string) => void) {
    this.#violate = violate;
  }

  /** Passes on each Opus frame that the member hears in this server, until the result is called. */
  listen(guild: Guild, userId: string, listener: (opus: Buffer) => void): () => void {
    const event = `${guild.id} ${userId}`;
    this.#audio.on(event, listener);
    return () => void this.#audio.off(event, listener);
  }

  in(guild: Guild): Call | undefined {
    return this.#byGuild.get(guild.id);
  }

  find({ server_id, session_id, token }: Credentials): Call | undefined {
    const call = this.#byGuild.get(server_id);
    return call?.sessionId === session_id && call.token === token ? call : undefined;
  }

  connectionOf(ssrc: number | undefined): VoiceConnection | undefined {
    return this.#bySsrc.get(ssrc);
  }

  faultsOf(channel: VoiceChannel): VoiceFaults {
    const faults = this.#faults.get(channel) ?? {
      identifies: 0,
      refusal: null,
      breakNextHandshake: false,
      ciphers: CIPHERS,
    };
    this.#faults.set(channel, faults);
    return faults;
  }

  open(guild: Guild, channel: VoiceChannel, sessionId: string): Call {
    this.end(guild, Close.disconnected);
    const call = { guild, channel, sessionId, token: randomBytes(8).toString('hex') };
    this.#byGuild.set(guild.id, call);
    return call;
  }

  end(guild: Guild, code: number): void {
    const call = this.in(guild);
    if (call) this.#disconnect(call, code);
    this.#byGuild.delete(guild.id);
  }

  connect(call: Call, socket: WebSocket): VoiceConnection {
    this.#disconnect(call, Close.sessionInvalid);
    const { guild, channel } = call;
    const faults = this.faultsOf(channel);
    call.connection = new VoiceConnection(socket, {
      guild,
      channel,
      ssrc: ++this.#lastSsrc,
      ciphers: faults.ciphers,
      breaksHandshake() {
        const planned = faults.breakNextHandshake;
        faults.breakNextHandshake = false;
        return planned;
      },
      deliver: (userId, opus) => this.#audio.emit(`${guild.id} ${userId}`, opus),
      violate: this.#violate,
    });
    this.#bySsrc.set(call.connection.ssrc, call.connection);
    return call.connection;
  }

  /** Closes the bot's socket. It may resume only after a crash of the server, or a code of WebSocket's own. */
  interrupt(call: Call, code: number): void {
    if (code === Close.serverCrashed || code < 4000) call.connection?.link.close(code);
    else this.#disconnect(call, code);
  }

  #disconnect(call: Call, code: number): void {
    call.connection?.link.close(code);
    this.#bySsrc.delete(call.connection?.ssrc);
    call.connection = undefined;
  }
}
