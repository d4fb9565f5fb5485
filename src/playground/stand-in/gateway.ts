import { randomUUID } from 'node:crypto';
import { GatewayOpcodes as Op } from 'discord.js';
import type { WebSocket } from 'ws';
import { z } from 'zod';
import { applicationJson, guildJson, userJson } from './payloads.ts';
import { BOT, type Guild } from './world.ts';

const HEARTBEAT_MS = 41_250;
const IDENTIFIES_A_DAY = 1000;
const EVENTS_KEPT = 2048;
const GUILDS_INTENT = 1;
const PRIVILEGED_INTENTS = (1 << 1) | (1 << 8) | (1 << 15);

const identify = z.object({
  token: z.string(),
  intents: z.int(),
  shard: z.tuple([z.int().min(0), z.int().min(1)]).default([0, 1]),
});
const resume = z.object({ token: z.string(), session_id: z.string(), seq: z.int() });
const frame = z.discriminatedUnion('op', [
  z.object({ op: z.literal([Op.Heartbeat, Op.PresenceUpdate]) }),
  z.object({ op: z.literal(Op.Identify), d: identify }),
  z.object({ op: z.literal(Op.Resume), d: resume }),
]);

/** What the gateway needs of the stand-in that holds it. */
interface Host {
  origin: string;
  token: string;
  guilds: Map<string, Guild>;
  emit(event: 'change'): unknown;
  violate(reason: string): void;
}

class Session {
  readonly id = randomUUID();
  readonly shard: [number, number];
  readonly wantsGuilds: boolean;
  socket: WebSocket | undefined;
  #sequence = 0;
  readonly #recent: string[] = [];

  constructor(socket: WebSocket, { shard, intents }: z.output<typeof identify>) {
    this.socket = socket;
    this.shard = shard;
    this.wantsGuilds = Boolean(intents & GUILDS_INTENT);
  }

  /** Direct messages go to shard 0. */
  serves(guildId = '0'): boolean {
    return Number((BigInt(guildId) >> 22n) % BigInt(this.shard[1])) === this.shard[0];
  }

  send(t: string, d: object): void {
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
    this.send('RESUMED', {});
    return true;
  }
}

export class GatewayServer {
  /** The number of shards that `GET /gateway/bot` recommends. */
  shards = 1;
  identifies = 0;
  resumes = 0;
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
    const receivers = this.#sessions.filter(
      (session) => session.serves(guildId) && (session.wantsGuilds || !type.startsWith('GUILD_')),
    );
    for (const session of receivers) session.send(type, data);
    return receivers.length;
  }

  /** Closes every connection in a way that lets the client resume. */
  drop(): void {
    for (const session of this.#sessions) {
      session.socket?.close(4000, 'Unknown error');
      session.socket = undefined;
    }
  }

  accept(socket: WebSocket): void {
    socket.on('error', () => socket.terminate());
    socket.on('message', (data) => this.#receive(socket, data.toString()));
    socket.on('close', (code) => {
      const session = this.#sessions.find((each) => each.socket === socket);
      if (session) session.socket = undefined;
      if (code === 1000 || code === 1001) this.#sessions = this.#sessions.filter((each) => each !== session);
      this.#host.emit('change');
    });
    socket.send(JSON.stringify({ op: Op.Hello, d: { heartbeat_interval: HEARTBEAT_MS } }));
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
    if (sent.d.token.replace(/^Bot /, '') !== this.#host.token) socket.close(4004, 'Authentication failed');
    else if (this.#sessions.some((each) => each.socket === socket))
      this.#refuse(socket, 4005, 'Already authenticated');
    else if (sent.op === Op.Identify) this.#identify(socket, sent.d);
    else this.#resume(socket, sent.d);
    this.#host.emit('change');
  }

  #refuse(socket: WebSocket, code: number, reason: string): void {
    this.#host.violate(`gateway: ${reason}`);
    socket.close(code, reason);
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
    session.send('READY', {
      v: 10,
      user: userJson(BOT),
      application: applicationJson(),
      guilds: guilds.map(({ id }) => ({ id, unavailable: true })),
      session_id: session.id,
      resume_gateway_url: this.url,
      shard: session.shard,
    });
    for (const guild of session.wantsGuilds ? guilds : []) {
      if (guild.bot === 'outage') session.send('GUILD_DELETE', { id: guild.id, unavailable: true });
      else session.send('GUILD_CREATE', { ...guildJson(guild), unavailable: false });
    }
  }

  #resume(socket: WebSocket, { session_id, seq }: z.output<typeof resume>): void {
    if (this.#sessions.find(({ id }) => id === session_id)?.resume(socket, seq)) this.resumes++;
    else socket.send(JSON.stringify({ op: Op.InvalidSession, d: false }));
  }
}
