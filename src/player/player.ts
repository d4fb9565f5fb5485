import type { CardPlace } from '../data/queues.ts';
import type { GuildId, UserId } from '../music/ids.ts';
import { advance, EMPTY_QUEUE, type LoopMode, type Queue, type QueueEntry } from '../music/queue.ts';
import type { Track } from '../music/track.ts';
import type { Settings } from '../support/settings.ts';
import type { Cue, PlaybackReport } from './audio/protocol.ts';
import { Requesters } from './requesters.ts';
import { listenersIn } from './voice-gateway.ts';
import { type LinkDeps, VoiceLink } from './voice-link.ts';
import { Votes } from './votes.ts';

export const MAX_FAILURES_IN_A_ROW = 5;
const FAILURES_KEPT = 3;

/** Why a player that has a track is silent. */
export type Hold = 'paused' | 'failing' | 'muted' | 'suppressed' | 'alone';

/** After a `shutdown`, the stored queue stays for the next start. */
export type Ending = 'stopped' | 'idle' | 'alone' | 'kicked' | 'lost' | 'unavailable' | 'shutdown';

interface PlayerDeps extends LinkDeps {
  settings: Settings;
  onChange(player: Player): void;
}

const cueOf = ({ id, audio }: QueueEntry, playing: number, fromMs: number): Cue => ({
  id: `${playing} ${id}`,
  audio,
  fromMs,
});

/** One server's player, from joining a channel to leaving it. Every change is made at once, with no waiting. */
export class Player {
  readonly guildId: GuildId;
  readonly link: VoiceLink;
  readonly votes = new Votes(() => this.listeners);
  requesters = new Requesters();
  /** Kept here only so that it is stored with the queue. */
  cardPlace: CardPlace;
  queue = EMPTY_QUEUE;
  positionMs = 0;
  isPaused = false;
  volume = 100;
  /** The latest tracks that could not be played. */
  failures: { track: Track; reason: string }[] = [];
  ending: Ending | null = null;
  readonly #deps: PlayerDeps;
  /** Rises with every start of a track, so that a report or a skip of an earlier one is recognised. */
  #playings = 0;
  #failuresInARow = 0;
  readonly #leaveTimers = new Map<'idle' | 'alone', NodeJS.Timeout>();

  constructor(guildId: GuildId, voiceChannelId: string, cardPlace: CardPlace, deps: PlayerDeps) {
    this.guildId = guildId;
    this.cardPlace = cardPlace;
    this.#deps = deps;
    this.link = new VoiceLink(guildId, voiceChannelId, deps, (why) => this.end(why));
  }

  get listeners(): UserId[] {
    return listenersIn(this.#deps.gateway, this.guildId, this.link.channelId);
  }

  get hold(): Hold | null {
    if (this.isPaused) return this.#failuresInARow >= MAX_FAILURES_IN_A_ROW ? 'failing' : 'paused';
    if (this.link.state?.isMuted) return 'muted';
    if (this.link.state?.isSuppressed) return 'suppressed';
    return this.listeners.length === 0 ? 'alone' : null;
  }

  /** Starts the queue's current track anew. */
  start(queue: Queue, positionMs = 0): void {
    this.queue = queue;
    this.positionMs = positionMs;
    // The next number may be that of this track's repeat, which is decoded from its start. A seek passes it by.
    this.#playings += positionMs === 0 ? 1 : 2;
    this.votes.clear();
    this.refresh();
  }

  setWaiting(waiting: QueueEntry[]): void {
    this.queue = { ...this.queue, waiting };
    if (this.queue.current || waiting.length === 0) this.refresh();
    else {
      this.setPaused(false);
      this.start(advance(this.queue, 'ended'));
    }
  }

  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    this.#failuresInARow = 0;
    this.refresh();
  }

  setLoop(loop: LoopMode): void {
    this.queue = { ...this.queue, loop };
    this.refresh();
  }

  setVolume(percent: number): void {
    this.volume = percent;
    this.refresh();
  }

  onReport(report: PlaybackReport): void {
    const { current } = this.queue;
    if (!current || report.cue !== this.#cues()[0]?.id) return;
    if (report.type === 'progress') {
      this.positionMs = report.positionMs;
      return;
    }
    const { failure } = report;
    this.#failuresInARow = failure ? this.#failuresInARow + 1 : 0;
    if (failure) {
      const { reason, detail } = failure;
      this.#deps.log.warn(
        { guildId: this.guildId, trackId: current.track.id, detail },
        'A track could not be played',
      );
      this.failures = [...this.failures, { track: current.track, reason }].slice(-FAILURES_KEPT);
    }
    // The library is probably out of reach, and going on would use up the whole queue.
    if (this.#failuresInARow >= MAX_FAILURES_IN_A_ROW) this.isPaused = true;
    this.start(advance(this.queue, failure ? 'failed' : 'ended'));
  }

  /** Brings the audio, the timers and whoever watches into line with the state. */
  refresh(): void {
    if (this.ending) return;
    const { audio, settings, onChange } = this.#deps;
    const { hold, volume } = this;
    audio.send(this.guildId, {
      type: 'program',
      program: { cues: this.#cues(), isHeld: hold !== null, volume },
    });
    this.#leaveIf('alone', this.listeners.length === 0, settings.PLAYER_ALONE_SECONDS);
    // Being alone has its own limit.
    const isIdle = !this.queue.current || (hold !== null && hold !== 'alone');
    this.#leaveIf('idle', isIdle, settings.PLAYER_IDLE_SECONDS);
    onChange(this);
  }

  reconnect(): void {
    this.link.reconnect();
    this.refresh();
  }

  end(ending: Ending): void {
    if (this.ending) return;
    this.ending = ending;
    for (const timer of this.#leaveTimers.values()) clearTimeout(timer);
    this.votes.clear();
    this.link.close();
    this.#deps.onChange(this);
  }

  /** The next cue has the id that it will have as the current one, so its playing goes on unbroken. */
  #cues(): Cue[] {
    const { current } = this.queue;
    if (!current) return [];
    const playing = cueOf(current, this.#playings, this.positionMs);
    const next = advance(this.queue, 'ended').current;
    return next ? [playing, cueOf(next, this.#playings + 1, 0)] : [playing];
  }

  #leaveIf(reason: 'idle' | 'alone', applies: boolean, seconds: number): void {
    const timer = this.#leaveTimers.get(reason);
    if (applies) this.#leaveTimers.set(reason, timer ?? setTimeout(() => this.end(reason), seconds * 1000));
    else {
      clearTimeout(timer);
      this.#leaveTimers.delete(reason);
    }
  }
}
