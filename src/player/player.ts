import { randomUUID } from 'node:crypto';
import type { CardPlace, KeptQueue } from '../data/playback/queues.ts';
import type { GuildId, UserId } from '../music/ids.ts';
import {
  advance,
  EMPTY_QUEUE,
  entriesOf,
  isInAlbum,
  type LoopMode,
  type Queue,
  type QueueEntry,
  withStationLast,
} from '../music/queue.ts';
import type { Track } from '../music/tracks/track.ts';
import type { Cue, PlaybackReport } from './audio/protocol.ts';
import { Requesters } from './requesters.ts';
import { listenersIn } from './voice-gateway.ts';
import { type LinkDeps, VoiceLink } from './voice-link.ts';
import { Votes } from './votes.ts';

export const MAX_FAILURES_IN_A_ROW = 5;
const FAILURES_KEPT = 3;
const SONGS_KEPT = 20;

/** Why a player that has a track is silent. */
export type Hold = 'paused' | 'failing' | 'muted' | 'suppressed' | 'alone' | 'reconnecting' | 'outage';

/** Only `stopped` empties the queue. After a `shutdown` the next start takes it up, and otherwise it is kept. */
export type Ending =
  'stopped' | 'idle' | 'alone' | 'kicked' | 'lost' | 'outage' | 'away' | 'full' | 'unavailable' | 'shutdown';

interface PlayerDeps extends LinkDeps {
  onChange(player: Player): void;
}

function cueOf(queue: Queue, playing: number, fromMs = queue.current?.resumeMs ?? 0): Cue[] {
  const { current } = queue;
  if (!current) return [];
  const { id, audio, isLive = false } = current;
  return [{ id: `${playing} ${id}`, audio, fromMs, isInAlbum: isInAlbum(queue), isLive }];
}

/** One server's player, from joining a channel to leaving it. Every change is made at once, with no waiting. */
export class Player {
  readonly id = randomUUID();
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
  /** Why its source is out of reach, while the track waits for it. */
  outage: string | null = null;
  /** As the playing station names it, or empty. */
  song = '';
  /** The latest is last. A member may press a button just as the song changes. */
  recentSongs: string[] = [];
  ending: Ending | null = null;
  readonly #deps: PlayerDeps;
  /** Rises with every start of a track, so that a report or a skip of an earlier one is recognised. */
  #playings = 0;
  #failuresInARow = 0;
  readonly #leaveTimers = new Map<Ending, NodeJS.Timeout>();

  constructor(guildId: GuildId, voiceChannelId: string, cardPlace: CardPlace, deps: PlayerDeps) {
    this.guildId = guildId;
    this.cardPlace = cardPlace;
    this.#deps = deps;
    this.link = new VoiceLink(guildId, voiceChannelId, deps, {
      onChange: () => this.refresh(),
      onGone: (why) => this.end(why),
    });
  }

  get listeners(): UserId[] {
    return listenersIn(this.#deps.gateway, this.guildId, this.link.channelId);
  }

  get hold(): Hold | null {
    if (this.isPaused) return this.#failuresInARow >= MAX_FAILURES_IN_A_ROW ? 'failing' : 'paused';
    if (this.link.state?.isMuted) return 'muted';
    if (this.link.state?.isSuppressed) return 'suppressed';
    if (this.listeners.length === 0) return 'alone';
    if (this.link.isDown) return 'reconnecting';
    return this.outage ? 'outage' : null;
  }

  /** What it has left behind. */
  get kept(): KeptQueue | null {
    const { id, queue, volume, ending } = this;
    if (!queue.current || !ending || ending === 'stopped' || ending === 'shutdown') return null;
    const current = { ...queue.current, resumeMs: this.positionMs };
    return { id, queue: { ...queue, current }, volume, card: this.cardPlace };
  }

  /** Starts the queue's current track anew. */
  start(queue: Queue, seekMs?: number): void {
    const { current } = queue;
    // A repeat of a track that was resumed begins at its start.
    this.queue = current?.resumeMs ? { ...queue, current: { ...current, resumeMs: 0 } } : queue;
    this.positionMs = seekMs ?? current?.resumeMs ?? 0;
    [this.outage, this.song] = [null, ''];
    // The next number may be that of this track's repeat, which is decoded from its start. A seek passes it by.
    this.#playings += seekMs ? 2 : 1;
    this.votes.clear();
    this.refresh();
  }

  /** Plays a kept queue as it was, or after the tracks that are there. */
  bringBack({ queue, volume }: KeptQueue): void {
    if (this.queue.current) this.setWaiting([...this.queue.waiting, ...entriesOf(queue)]);
    else {
      this.volume = volume;
      this.setPaused(false);
      this.start(queue);
    }
  }

  setWaiting(waiting: QueueEntry[]): void {
    const queue = withStationLast({ ...this.queue, waiting });
    if (queue.current !== this.queue.current) this.start(queue);
    else if (!queue.current && waiting.length > 0) {
      this.setPaused(false);
      this.start(advance(queue, 'ended'));
    } else {
      this.queue = queue;
      this.refresh();
    }
  }

  /** Takes entries out of the queue, even the one that plays. Returns how many they were. */
  drop(isMeant: (entry: QueueEntry) => boolean): number {
    const { queue } = this;
    const waiting = queue.waiting.filter((entry) => !isMeant(entry));
    if (queue.current && isMeant(queue.current))
      this.start(advance({ ...queue, current: null, waiting }, 'skipped'));
    else this.setWaiting(waiting);
    return entriesOf(queue).filter(isMeant).length;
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
      const hasNews = report.outage !== this.outage || report.song !== this.song;
      if (report.song !== this.song) this.recentSongs = [...this.recentSongs, report.song].slice(-SONGS_KEPT);
      [this.positionMs, this.outage, this.song] = [report.positionMs, report.outage, report.song];
      if (hasNews) this.refresh();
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
    // Something more is probably wrong, such as a disk within the folder, and going on would use up the whole queue.
    if (this.#failuresInARow >= MAX_FAILURES_IN_A_ROW) this.isPaused = true;
    this.start(advance(this.queue, failure ? 'failed' : 'ended'));
  }

  /** Brings the audio, the timers and whoever watches into line with the state. */
  refresh(): void {
    if (this.ending) return;
    const { audio, settings, onChange } = this.#deps;
    const { hold, volume } = this;
    // The audio process is what notices that the source is back.
    const isHeld = hold !== null && hold !== 'outage';
    audio.send(this.guildId, { type: 'program', program: { cues: this.#cues(), isHeld, volume } });
    this.#leaveIf('alone', this.listeners.length === 0, settings.PLAYER_ALONE_SECONDS);
    this.#leaveIf('outage', hold === 'outage', settings.PLAYER_RETRY_SECONDS);
    // Being alone and reconnecting have their own limits.
    const isIdle = !this.queue.current || (isHeld && hold !== 'alone' && hold !== 'reconnecting');
    this.#leaveIf('idle', isIdle, settings.PLAYER_IDLE_SECONDS);
    onChange(this);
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
    const playing = cueOf(this.queue, this.#playings, this.positionMs);
    return playing.length > 0 ? [...playing, ...cueOf(advance(this.queue, 'ended'), this.#playings + 1)] : [];
  }

  #leaveIf(reason: Ending, applies: boolean, seconds: number): void {
    const timer = this.#leaveTimers.get(reason);
    if (applies) this.#leaveTimers.set(reason, timer ?? setTimeout(() => this.end(reason), seconds * 1000));
    else {
      clearTimeout(timer);
      this.#leaveTimers.delete(reason);
    }
  }
}
