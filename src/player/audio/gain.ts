import { type Gains, gainFor } from '../../library/gain.ts';
import { FRAME_MS } from '../../library/ogg-opus.ts';
import { LoudnessMeter } from './loudness.ts';

/** Slow enough not to be heard as a fade. */
const GLIDE_DB_PER_FRAME = 0.5 * (FRAME_MS / 1000);
/** Two tracks are one piece of sound if it is this loud, and this much alike, on both sides of their join. */
const JOIN = { aboveLufs: -50, withinLu: 3 };

/** The gain of one playing of a track: that of its tags, or else one that follows its measured loudness. */
export class TrackGain {
  readonly meter: LoudnessMeter;
  tags: Gains | null = null;
  /** Null until the track begins. */
  #db: number | null = null;

  constructor(meter = new LoudnessMeter()) {
    this.meter = meter;
  }

  get hasBegun(): boolean {
    return this.#db !== null;
  }

  /** `before` is that of the album's previous track, if that has just ended. */
  begin(isInAlbum: boolean, before: TrackGain | null): void {
    if (this.tags) this.#db = isInAlbum ? this.tags.albumDb : this.tags.trackDb;
    // Without tags an album's loudness is unknown, so where its sound runs on, the gain does too.
    else if (before && this.#runsOnFrom(before)) this.#db = before.#db;
    else this.#db = gainFor(this.meter.lufs);
  }

  /** The factor for the next frame. */
  next(): number {
    const db = this.#db ?? 0;
    const step = this.tags ? 0 : gainFor(this.meter.lufs) - db;
    this.#db = db + Math.max(-GLIDE_DB_PER_FRAME, Math.min(step, GLIDE_DB_PER_FRAME));
    return 10 ** (this.#db / 20);
  }

  #runsOnFrom({ meter }: TrackGain): boolean {
    const [last, first] = [meter.edgeLufs.last, this.meter.edgeLufs.first];
    return last > JOIN.aboveLufs && Math.abs(last - first) <= JOIN.withinLu;
  }
}
