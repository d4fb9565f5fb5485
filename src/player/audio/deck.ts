import type { Decoder } from './frames.ts';
import { Playback } from './playback.ts';
import type { PlaybackReport, Program } from './protocol.ts';

const REPORT_EVERY_MS = 1000;

/** Turns one server's program into frames. The next track is decoded before this one ends, so no gap is heard. */
export class Deck {
  readonly #decoder: Decoder;
  readonly #report: (report: PlaybackReport) => void;
  #program: Program = { cues: [], isHeld: false, volume: 100 };
  /** The one that plays, then the next. */
  #playbacks: Playback[] = [];
  /** Cues that the bot may still list, since it has yet to hear of their end. */
  #ended: string[] = [];
  #reportedMs = Number.NEGATIVE_INFINITY;

  constructor(decoder: Decoder, report: (report: PlaybackReport) => void) {
    this.#decoder = decoder;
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
    const frame = playing.nextFrame();
    if (frame && Math.abs(playing.positionMs - this.#reportedMs) >= REPORT_EVERY_MS) this.#reportProgress();
    return frame;
  }

  close(): void {
    for (const playback of this.#playbacks.splice(0)) playback.close();
  }

  #finish({ cue, failure }: Playback): void {
    this.#ended = [...this.#ended.slice(-this.#program.cues.length), cue.id];
    this.#reportedMs = Number.NEGATIVE_INFINITY;
    this.#report({ type: 'ended', cue: cue.id, failure });
    this.#load();
  }

  #load(): void {
    const { cues, volume } = this.#program;
    const loaded: Playback[] = [];
    for (const cue of cues.filter(({ id }) => !this.#ended.includes(id))) {
      if (loaded.some(({ isDecoded }) => !isDecoded)) break;
      const open = this.#playbacks.find((playback) => playback.cue.id === cue.id);
      const fromMs = open?.positionMs ?? cue.fromMs;
      loaded.push(open?.volume === volume ? open : new Playback(this.#decoder, { ...cue, fromMs }, volume));
    }
    for (const playback of this.#playbacks) if (!loaded.includes(playback)) playback.close();
    this.#playbacks = loaded;
  }

  #reportProgress(): void {
    const [playing] = this.#playbacks;
    if (!playing) return;
    this.#reportedMs = playing.positionMs;
    this.#report({ type: 'progress', cue: playing.cue.id, positionMs: playing.positionMs });
  }
}
