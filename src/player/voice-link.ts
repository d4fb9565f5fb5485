import { setTimeout as sleep } from 'node:timers/promises';
import type { GuildId } from '../music/ids.ts';
import { messageOf, Refusal } from '../support/errors.ts';
import type { Log } from '../support/log.ts';
import { TIMED_OUT, withTimeout } from '../support/time.ts';
import type { ConnectionReport } from './audio/protocol.ts';
import type { AudioProcess } from './audio-process.ts';
import { refuseUnlessJoinable } from './joinable.ts';
import type { VoiceGateway, VoiceServer, VoiceState } from './voice-gateway.ts';

const JOIN_WITHIN_MS = 5000;
const PAUSE_MS = 500;
/** How long Discord gets to explain a close, by a kick or by naming a new server. */
const NEWS_WITHIN_MS = 5000;
/** Kicked, rate limited, and channel or server gone: Discord forbids reconnecting after these. */
const FINAL_CLOSE_CODES = [4014, 4021, 4022];
const MAX_REJOINS = 5;
const REJOINS_COUNT_FOR_MS = 60_000;
const STOPPED = 'it was stopped';

let lastConnectionId = 0;

export interface LinkDeps {
  gateway: VoiceGateway;
  audio: Pick<AudioProcess, 'send'>;
  log: Log;
}

/** Keeps the bot in one server's voice channel: it joins, follows moves and new servers, and rejoins. */
export class VoiceLink {
  channelId: string;
  /** The bot's own, from events since this link was made. An older one may be a dead process's. */
  state: VoiceState | null = null;
  readonly #guildId: GuildId;
  readonly #deps: LinkDeps;
  readonly #onGone: (why: 'kicked' | 'lost') => void;
  #server: VoiceServer | null = null;
  /** Reports of any other connection are stale. */
  #connectionId: number | null = null;
  /** Set during a join. It takes the reason of a failure, or null. */
  #settleJoin: ((fault: string | null) => void) | null = null;
  #timer: NodeJS.Timeout | undefined;
  #rejoinedAt: number[] = [];
  #isClosed = false;

  constructor(guildId: GuildId, channelId: string, deps: LinkDeps, onGone: (why: 'kicked' | 'lost') => void) {
    this.#guildId = guildId;
    this.channelId = channelId;
    this.#deps = deps;
    this.#onGone = onGone;
  }

  /** Resolves once audio can be sent, and refuses with the reason otherwise. */
  async join(): Promise<void> {
    const { gateway, log } = this.#deps;
    refuseUnlessJoinable(gateway, this.#guildId, this.channelId);
    let fault = await this.#attempt();
    if (fault && !this.#isClosed) {
      // Discord may take the bot for connected, and name no server until it has left.
      gateway.move(this.#guildId, null);
      await sleep(PAUSE_MS);
      fault = await this.#attempt();
    }
    this.#settleJoin = null;
    if (!fault) return;
    log.warn({ guildId: this.#guildId, fault }, 'Could not connect to a voice channel');
    throw new Refusal(
      `The bot could not connect to the voice channel: ${fault}. Try again in a minute, and tell the host if it goes on.`,
    );
  }

  onOwnState(state: VoiceState | null): void {
    const before = this.state;
    this.state = state;
    if (!state) {
      if (!this.#settleJoin) this.#onGone('kicked');
      return;
    }
    if (state.channelId !== before?.channelId) {
      this.channelId = state.channelId;
      // A session does not outlast a move, so a new server has to follow.
      if (before) this.#after(NEWS_WITHIN_MS, () => this.#rejoin());
      this.#takeStage(state);
    }
    this.#connect();
  }

  onServer(server: VoiceServer): void {
    this.#server = server;
    if (server.endpoint === null) {
      this.#connectionId = null;
      this.#deps.audio.send(this.#guildId, { type: 'disconnect' });
      this.#after(2 * NEWS_WITHIN_MS, () => this.#rejoin());
    } else this.#connect();
  }

  onReport(report: ConnectionReport): void {
    if (report.connection !== this.#connectionId) return;
    if (this.#settleJoin) this.#settleJoin(report.type === 'lost' ? report.reason : null);
    else if (report.type === 'lost') {
      this.#deps.log.info({ guildId: this.#guildId, reason: report.reason }, 'A voice connection was lost');
      if (FINAL_CLOSE_CODES.includes(report.closeCode ?? 0))
        this.#after(NEWS_WITHIN_MS, () => this.#onGone('lost'));
      else this.reconnect();
    }
  }

  reconnect(): void {
    this.#after(PAUSE_MS, () => this.#rejoin());
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    this.#settleJoin?.(STOPPED);
    this.#deps.audio.send(this.#guildId, { type: 'close' });
    this.#deps.gateway.move(this.#guildId, null);
  }

  async #attempt(): Promise<string | null> {
    if (this.#isClosed) return STOPPED;
    const outcome = new Promise<string | null>((resolve) => {
      this.#settleJoin = resolve;
    });
    this.#connectionId = null;
    this.#deps.gateway.move(this.#guildId, this.channelId);
    const fault = await withTimeout(JOIN_WITHIN_MS, outcome);
    return fault === TIMED_OUT ? 'Discord did not answer in time' : fault;
  }

  /** Discord's two events come in either order. */
  #connect(): void {
    const { gateway, audio } = this.#deps;
    if (!this.state || !this.#server?.endpoint) return;
    const { channelId, sessionId } = this.state;
    const { endpoint, token } = this.#server;
    this.#server = null;
    clearTimeout(this.#timer);
    this.#connectionId = ++lastConnectionId;
    const credentials = { userId: gateway.botId, channelId, sessionId, endpoint, token };
    audio.send(this.#guildId, { type: 'connect', connection: this.#connectionId, credentials });
  }

  #takeStage({ channelId, isSuppressed }: VoiceState): void {
    const { gateway, log } = this.#deps;
    const channel = gateway.channel(this.#guildId, channelId);
    if (!channel?.isStage || !isSuppressed) return;
    gateway
      .askToSpeak(this.#guildId, channel)
      .catch((error) =>
        log.warn({ guildId: this.#guildId, reason: messageOf(error) }, 'Could not ask to speak'),
      );
  }

  /** Replaces the step that was planned. While the gateway is down no news can come, so the step waits. */
  #after(ms: number, step: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      if (this.#deps.gateway.isOnline(this.#guildId)) step();
      else this.#after(ms, step);
    }, ms);
  }

  #rejoin(): void {
    if (this.#settleJoin) return;
    const now = performance.now();
    this.#rejoinedAt = [...this.#rejoinedAt.filter((at) => now - at < REJOINS_COUNT_FOR_MS), now];
    if (this.#rejoinedAt.length > MAX_REJOINS) this.#onGone('lost');
    else this.join().catch(() => this.#onGone('lost'));
  }
}
