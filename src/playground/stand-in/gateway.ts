import { GatewayIntentBits as Intent, GatewayOpcodes as Op } from 'discord.js';
import type { WebSocket } from 'ws';
import { z } from 'zod';
import { applicationJson, guildJson, userJson } from './payloads.ts';
import { Session } from './session.ts';
import { BOT, type Guild, type User } from './world.ts';

const HEARTBEAT_MS = 41_250;
const IDENTIFIES_A_DAY = 1000;
const PRIVILEGED_INTENTS = Intent.GuildMembers | Intent.GuildPresences | Intent.MessageContent;

const identify = z.object({
  token: z.string(),
  intents: z.int(),
  shard: z.tuple([z.int().min(0), z.int().min(1)]).default([0, 1]),
});
const resume = z.object({ token: z.string(), session_id: z.string(), seq: z.int() });
const voiceRequest = z.object({
  guild_id: z.string(),
  channel_id: z.string().nullable(),
  self_mute: z.boolean(),
  self_deaf: z.boolean(),
});
const frame = z.discriminatedUnion('op', [
  z.object({ op: z.literal([Op.Heartbeat, Op.PresenceUpdate]) }),
  z.object({ op: z.literal(Op.Identify), d: identify }),
  z.object({ op: z.literal(Op.Resume), d: resume }),
  z.object({ op: z.literal(Op.VoiceStateUpdate), d: voiceRequest }),
]);

export type VoiceRequest = z.output<typeof voiceRequest>;

/** What the gateway needs of the stand-in that holds it. */
interface Host {
  origin: string;
  token: string;
  guilds: Map<string, Guild>;
  users: Map<string, User>;
  voice: {
    request(sessionId: string, request: VoiceRequest): void;
    endSession(sessionId: string): void;
  };
  emit(event: 'change'): unknown;
  violate(reason: string): void;
}

export class GatewayServer {
  /** The number of shards that `GET /gateway/bot` recommends. */
  shards = 1;
  identifies = 0;
  resumes = 0;
  /** How long a bot that vanished stays in its voice channels. */
  ghostMs = 60_000;
  readonly #host: Host;
  #sessions: Session[] = [];

  constructor(host: Host) {
    this.#host = host;
  }

  get url(): string {
    return `${this.#host.origin.replace('http', 'ws')}/gateway`;
  }

  /** Each connected session's shard, as its number and the count. */
  get connected(): [number, number][] {
    return this.#sessions.filter(({ socket }) => socket).map(({ shard }) => shard);
  }

  describe(): object {
    const remaining = Math.max(0, IDENTIFIES_A_DAY - this.identifies);
    const limit = { total: IDENTIFIES_A_DAY, remaining, reset_after: 86_400_000, max_concurrency: 16 };
    return { url: this.url, shards: this.shards, session_start_limit: limit };
  }

  /** Returns how many sessions the event went to. */
  dispatch(type: string, data: object, guildId?: string): number {
    return this.#sessions.filter((session) => session.serves(guildId) && session.dispatch(type, data)).length;
  }

  /** Closes every connection in a way that lets the client resume. */
  drop(): void {
    for (const session of this.#sessions) {
      session.socket?.close(4000, 'Unknown error');
      this.#lose(session);
    }
  }

  accept(socket: WebSocket): void {
    socket.on('error', () => socket.terminate());
    socket.on('message', (data) => this.#receive(socket, data.toString()));
    socket.on('close', (code) => {
      const session = this.#sessionOn(socket);
      if (session && (code === 1000 || code === 1001)) this.#end(session);
      else if (session) this.#lose(session);
      this.#host.emit('change');
    });
    socket.send(JSON.stringify({ op: Op.Hello, d: { heartbeat_interval: HEARTBEAT_MS } }));
  }

  #sessionOn(socket: WebSocket): Session | undefined {
    return this.#sessions.find((session) => session.socket === socket);
  }

  #end(session: Session): void {
    this.#sessions = this.#sessions.filter((each) => each !== session);
    this.#host.voice.endSession(session.id);
  }

  #lose(session: Session): void {
    session.socket = undefined;
    clearTimeout(session.ghostTimer);
    session.ghostTimer = setTimeout(() => {
      if (!session.socket) this.#host.voice.endSession(session.id);
    }, this.ghostMs).unref();
  }

  #receive(socket: WebSocket, text: string): void {
    let sent: z.output<typeof frame>;
    try {
      sent = frame.parse(JSON.parse(text));
    } catch {
      this.#refuse(socket, 4002, 'Error while decoding payload');
      return;
    }
    if (sent.op === Op.Heartbeat) socket.send(JSON.stringify({ op: Op.HeartbeatAck }));
    if (!('d' in sent)) return;
    if (sent.op === Op.VoiceStateUpdate) this.#requestVoice(socket, sent.d);
    else if (sent.d.token.replace(/^Bot /, '') !== this.#host.token)
      socket.close(4004, 'Authentication failed');
    else if (this.#sessionOn(socket)) this.#refuse(socket, 4005, 'Already authenticated');
    else if (sent.op === Op.Identify) this.#identify(socket, sent.d);
    else this.#resume(socket, sent.d);
    this.#host.emit('change');
  }

  #refuse(socket: WebSocket, code: number, reason: string): void {
    this.#host.violate(`gateway: ${reason}`);
    socket.close(code, reason);
  }

  #requestVoice(socket: WebSocket, request: VoiceRequest): void {
    const session = this.#sessionOn(socket);
    if (session) this.#host.voice.request(session.id, request);
    // A socket that was dropped may still have had this on its way.
    else if (socket.readyState === socket.OPEN) this.#refuse(socket, 4003, 'Not authenticated');
  }

  #identify(socket: WebSocket, sent: z.output<typeof identify>): void {
    if (++this.identifies > IDENTIFIES_A_DAY) this.#refuse(socket, 4004, 'Too many identifies');
    else if (sent.intents & PRIVILEGED_INTENTS) this.#refuse(socket, 4014, 'Disallowed intents');
    else if (sent.shard[0] >= sent.shard[1]) this.#refuse(socket, 4010, 'Invalid shard');
    else this.#open(new Session(socket, sent));
  }

  #open(session: Session): void {
    // A bot that identifies anew has given up the session that it left behind.
    this.#sessions = this.#sessions.filter(({ socket, shard }) => socket || shard[0] !== session.shard[0]);
    this.#sessions.push(session);
    const guilds = [...this.#host.guilds.values()].filter(
      ({ id, bot }) => bot !== 'removed' && session.serves(id),
    );
    session.dispatch('READY', {
      v: 10,
      user: userJson(BOT),
      application: applicationJson(),
      guilds: guilds.map(({ id }) => ({ id, unavailable: true })),
      session_id: session.id,
      resume_gateway_url: this.url,
      shard: session.shard,
    });
    for (const guild of guilds) {
      if (guild.bot === 'outage') session.dispatch('GUILD_DELETE', { id: guild.id, unavailable: true });
      else session.dispatch('GUILD_CREATE', { ...guildJson(guild, this.#host.users), unavailable: false });
    }
  }

  #resume(socket: WebSocket, { session_id, seq }: z.output<typeof resume>): void {
    if (this.#sessions.find(({ id }) => id === session_id)?.resume(socket, seq)) this.resumes++;
    else socket.send(JSON.stringify({ op: Op.InvalidSession, d: false }));
  }
}
