import { randomUUID } from 'node:crypto';
import { GatewayIntentBits as Intent, GatewayOpcodes as Op } from 'discord.js';
import type { WebSocket } from 'ws';

const EVENTS_KEPT = 2048;

/** A shard's session with the gateway, which outlasts a socket so that the bot can resume. */
export class Session {
  readonly id = randomUUID();
  readonly shard: [number, number];
  socket: WebSocket | undefined;
  ghostTimer: NodeJS.Timeout | undefined;
  readonly #intents: number;
  #sequence = 0;
  readonly #recent: string[] = [];

  constructor(socket: WebSocket, { shard, intents }: { shard: [number, number]; intents: number }) {
    this.socket = socket;
    this.shard = shard;
    this.#intents = intents;
  }

  /** Direct messages go to shard 0. */
  serves(guildId = '0'): boolean {
    return Number((BigInt(guildId) >> 22n) % BigInt(this.shard[1])) === this.shard[0];
  }

  /** Sends what the session's intents ask for, and returns whether that was anything. */
  dispatch(type: string, data: object): boolean {
    const wantsVoice = Boolean(this.#intents & Intent.GuildVoiceStates);
    if (/^(GUILD|CHANNEL)_/.test(type) && !(this.#intents & Intent.Guilds)) return false;
    if (type === 'VOICE_STATE_UPDATE' && !wantsVoice) return false;
    this.#send(type, type === 'GUILD_CREATE' && !wantsVoice ? { ...data, voice_states: [] } : data);
    return true;
  }

  #send(t: string, d: object): void {
    const event = JSON.stringify({ op: Op.Dispatch, t, s: ++this.#sequence, d });
    this.#recent[this.#sequence % EVENTS_KEPT] = event;
    this.socket?.send(event);
  }

  /** Replays what came after `seen`, unless that is no longer kept. */
  resume(socket: WebSocket, seen: number): boolean {
    if (seen > this.#sequence || this.#sequence - seen > EVENTS_KEPT) return false;
    this.socket?.terminate();
    this.socket = socket;
    for (let next = seen + 1; next <= this.#sequence; next++)
      socket.send(this.#recent[next % EVENTS_KEPT] ?? '');
    this.#send('RESUMED', {});
    return true;
  }
}
