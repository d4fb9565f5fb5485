import { setTimeout as sleep } from 'node:timers/promises';
import type { GuildId } from '../music/ids.ts';
import { messageOf, Refusal } from '../support/errors.ts';
import type { Log } from '../support/log.ts';
import { RetryBudget } from '../support/retry-budget.ts';
import type { Settings } from '../support/settings.ts';
import { TIMED_OUT, withTimeout } from '../support/time.ts';
import type { ConnectionReport } from './audio/protocol.ts';
import type { AudioProcess } from './audio-process.ts';
import { Backoff } from './backoff.ts';
import { refuseUnlessJoinable } from './joinable.ts';
import type { VoiceGateway, VoiceServer, VoiceState } from './voice-gateway.ts';

const JOIN_WITHIN_MS = 5000;
const PAUSE_MS = 500;
/** How long Discord gets to explain a close, by a kick or by naming a new server. */
const NEWS_WITHIN_MS = 5000;
/** Kicked, rate limited, and channel or server gone: Discord forbids reconnecting after these. */
const FINAL_CLOSE_CODES = [4014, 4021, 4022];

interface Fault {
  reason: string;
  isFinal: boolean;
}

const STOPPED: Fault = { reason: 'it was stopped', isFinal: true };
const UNANSWERED: Fault = { reason: 'Discord did not answer in time', isFinal: false };

let lastConnectionId = 0;

/** A shard may send 120 messages a minute. Servers that keep trying leave half of them to the others. */
export const rejoinBudget = () => new RetryBudget({ burst: 30, perSecond: 0.5 });

export interface LinkDeps {
  rejoins: RetryBudget;
  gateway: VoiceGateway;
  audio: Pick<AudioProcess, 'send'>;
  settings: Settings;
  log: Log;
}

interface LinkListener {
  /** `isDown` may have changed. */
  onChange(): void;
  onGone(why: 'kicked' | 'lost'): void;
}

/** Keeps the bot in one server's voice channel: it joins, follows moves and new servers, and rejoins. */
export class VoiceLink {
  channelId: string;
  /** The bot's own, from events since this link was made. An older one may be a dead process's. */
  state: VoiceState | null = null;
  /** Whether it has lost its connection, and is trying to get it back. */
  isDown = false;
  readonly #guildId: GuildId;
  readonly #deps: LinkDeps;
  readonly #listener: LinkListener;
  readonly #backoff: Backoff;
  #server: VoiceServer | null = null;
  /** Reports of any other connection are stale. */
  #connectionId: number | null = null;
  /** Set during an attempt to join. */
  #endAttempt: ((fault: Fault | null) => void) | null = null;
  #wasUnanswered = false;
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(guildId: GuildId, channelId: string, deps: LinkDeps, listener: LinkListener) {
    this.#guildId = guildId;
    this.channelId = channelId;
    this.#deps = deps;
    this.#listener = listener;
    this.#backoff = new Backoff(deps.settings.PLAYER_RETRY_SECONDS * 1000);
  }

  /** For a member who waits. Resolves once audio can be sent, and refuses with the reason otherwise. */
  async join(): Promise<void> {
    let fault = await this.#attempt();
    if (fault && !fault.isFinal) fault = await sleep(PAUSE_MS).then(() => this.#attempt());
    if (!fault) return;
    this.#deps.log.warn(
      { guildId: this.#guildId, fault: fault.reason },
      'Could not connect to a voice channel',
    );
    throw new Refusal(
      `The bot could not connect to the voice channel: ${fault.reason}. Try again in a minute, and tell the host if it goes on.`,
    );
  }

  /** Tries once, and plans the next try if that fails. */
  async rejoin(): Promise<void> {
    if (this.#endAttempt) return;
    const fault = await this.#attempt().catch((error) => ({ reason: messageOf(error), isFinal: false }));
    if (fault) this.#onFault(fault);
  }

  reconnect(): void {
    const pauseMs = this.#backoff.nextPauseMs();
    if (pauseMs === null) {
      this.#listener.onGone('lost');
      return;
    }
    const isRetry = this.isDown;
    this.#after(pauseMs, () => {
      if (isRetry && !this.#deps.rejoins.take(this.#wasUnanswered ? 2 : 1)) this.reconnect();
      else void this.rejoin();
    });
    this.isDown = true;
    this.#listener.onChange();
  }

  onOwnState(state: VoiceState | null): void {
    const before = this.state;
    this.state = state;
    if (!state) {
      // Otherwise it answers the bot's own leaving.
      if (before) this.#listener.onGone('kicked');
      return;
    }
    if (state.channelId !== before?.channelId) {
      this.channelId = state.channelId;
      // A session does not outlast a move, so a new server has to follow.
      if (before) this.#after(NEWS_WITHIN_MS, () => this.reconnect());
      this.#takeStage(state);
    }
    this.#connect();
  }

  onServer(server: VoiceServer): void {
    this.#server = server;
    if (server.endpoint === null) {
      this.#disconnect();
      this.#after(2 * NEWS_WITHIN_MS, () => this.reconnect());
    } else this.#connect();
  }

  onReport(report: ConnectionReport): void {
    if (report.connection !== this.#connectionId) return;
    if (report.type === 'lost') {
      const fault = { reason: report.reason, isFinal: FINAL_CLOSE_CODES.includes(report.closeCode ?? 0) };
      if (this.#endAttempt) this.#endAttempt(fault);
      else this.#onFault(fault);
      return;
    }
    clearTimeout(this.#timer);
    this.#backoff.onSuccess();
    this.#endAttempt?.(null);
    this.isDown = false;
    this.#listener.onChange();
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    this.#endAttempt?.(STOPPED);
    this.#deps.audio.send(this.#guildId, { type: 'close' });
    this.#deps.gateway.move(this.#guildId, null);
  }

  async #attempt(): Promise<Fault | null> {
    const { gateway } = this.#deps;
    if (this.#isClosed) return STOPPED;
    refuseUnlessJoinable(gateway, this.#guildId, this.channelId);
    const outcome = new Promise<Fault | null>((resolve) => {
      this.#endAttempt = (fault) => {
        this.#endAttempt = null;
        this.#wasUnanswered = fault === UNANSWERED;
        resolve(fault);
      };
    });
    this.#disconnect();
    // Discord may take the bot for connected, and name no server until it has left.
    if (this.#wasUnanswered) {
      this.state = null;
      gateway.move(this.#guildId, null);
      await sleep(PAUSE_MS);
    }
    if (!this.#isClosed) gateway.move(this.#guildId, this.channelId);
    if ((await withTimeout(JOIN_WITHIN_MS, outcome)) === TIMED_OUT) this.#endAttempt?.(UNANSWERED);
    return outcome;
  }

  #onFault({ reason, isFinal }: Fault): void {
    if (this.#isClosed) return;
    this.#deps.log.info({ guildId: this.#guildId, reason }, 'A voice connection was lost');
    if (isFinal) this.#after(NEWS_WITHIN_MS, () => this.#listener.onGone('lost'));
    else this.reconnect();
  }

  /** Discord's two events come in either order. */
  #connect(): void {
    const { gateway, audio } = this.#deps;
    if (!this.state || !this.#server?.endpoint) return;
    const { channelId, sessionId } = this.state;
    const { endpoint, token } = this.#server;
    this.#server = null;
    // An attempt has a time limit of its own.
    if (this.#endAttempt) clearTimeout(this.#timer);
    else this.#after(JOIN_WITHIN_MS, () => this.reconnect());
    this.#connectionId = ++lastConnectionId;
    const credentials = { userId: gateway.botId, channelId, sessionId, endpoint, token };
    audio.send(this.#guildId, { type: 'connect', connection: this.#connectionId, credentials });
  }

  #disconnect(): void {
    if (this.#connectionId !== null) this.#deps.audio.send(this.#guildId, { type: 'disconnect' });
    this.#connectionId = null;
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
}
