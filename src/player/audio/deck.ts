import { Encoder } from './encoder.ts';
import { Playback } from './playback.ts';
import type { PlaybackReport, Program } from './protocol.ts';
import type { Supply } from './retry.ts';
import { FRAME_SAMPLES } from './sound.ts';

const REPORT_EVERY_MS = 1000;

/** Turns one server's program into frames. The next track is decoded before this one ends, so no gap is heard. */
export class Deck {
  readonly #supply: Supply;
  readonly #encoder = new Encoder();
  readonly #samples = new Float32Array(FRAME_SAMPLES);
  readonly #report: (report: PlaybackReport) => void;
  #program: Program = { cues: [], isHeld: false, volume: 100 };
  /** The one that plays, then the next. */
  #playbacks: Playback[] = [];
  /** Cues that the bot may still list, since it has yet to hear of their end. */
  #ended: string[] = [];
  #reportedMs = Number.NEGATIVE_INFINITY;
  #reportedOutage: string | null = null;

  constructor(supply: Supply, report: (report: PlaybackReport) => void) {
    this.#supply = supply;
    this.#report = report;
  }

  get wantsToPlay(): boolean {
    return this.#playbacks.length > 0 && !this.#program.isHeld;
  }

  follow(program: Program): void {
    this.#program = program;
    this.#load();
    this.#reportProgress();
  }

  /** To be called every 20 ms while it wants to play. */
  nextFrame(): Buffer | null {
    while (this.#playbacks[0]?.hasEnded) this.#finish(this.#playbacks[0]);
    const [playing, next] = this.#playbacks;
    if (!playing) return null;
    if (playing.isDecoded && !next) this.#load();
    const frame = playing.isReady ? this.#frameOf(playing, next) : null;
    const hasMoved = frame && Math.abs(playing.positionMs - this.#reportedMs) >= REPORT_EVERY_MS;
    if (hasMoved || playing.outage !== this.#reportedOutage) this.#reportProgress();
    return frame;
  }

  close(): void {
    for (const playback of this.#playbacks.splice(0)) playback.close();
  }

  /** A track seldom ends with a whole frame, so the next one fills the rest. */
  #frameOf(playing: Playback, next: Playback | undefined): Buffer {
    const volume = this.#program.volume / 100;
    const unchanged = volume === 1 && playing.passThrough();
    if (unchanged) {
      this.#encoder.reset();
      return unchanged;
    }
    const filled = playing.read(this.#samples.fill(0), 0);
    if (filled < FRAME_SAMPLES && playing.hasEnded && next?.isReady) next.read(this.#samples, filled);
    return this.#encoder.encode(this.#samples, volume);
  }

  #finish({ cue, failure }: Playback): void {
    this.#ended = [...this.#ended.slice(-this.#program.cues.length), cue.id];
    this.#reportedMs = Number.NEGATIVE_INFINITY;
    this.#report({ type: 'ended', cue: cue.id, failure });
    this.#load();
  }

  #load(): void {
    const { cues, isHeld } = this.#program;
    const loaded: Playback[] = [];
    for (const cue of cues.filter(({ id }) => !this.#ended.includes(id))) {
      if (loaded.some(({ isDecoded }) => !isDecoded)) break;
      if (cue.isLive && (isHeld || loaded.length > 0)) break;
      const open = this.#playbacks.find((playback) => playback.cue.id === cue.id);
      if (open) open.cue = cue;
      const same = this.#playbacks.find((playback) => playback.cue.audio === cue.audio);
      loaded.push(open ?? new Playback(this.#supply, cue, { before: loaded.at(-1), same }));
    }
    for (const playback of this.#playbacks) if (!loaded.includes(playback)) playback.close();
    this.#playbacks = loaded;
  }

  #reportProgress(): void {
    const [playing] = this.#playbacks;
    if (!playing) return;
    const { cue, positionMs, outage, song } = playing;
    [this.#reportedMs, this.#reportedOutage] = [positionMs, outage];
    this.#report({ type: 'progress', cue: cue.id, positionMs, outage, song });
  }
}
