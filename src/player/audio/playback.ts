import { Decoder as OpusDecoder } from '@evan/opus';
import { messageOf, Refusal } from '../../support/errors.ts';
import { Damaged } from './ffmpeg.ts';
import { TrackGain } from './gain.ts';
import type { Cue, Failure } from './protocol.ts';
import type { Supply } from './retry.ts';
import {
  CHANNELS,
  FRAME_SAMPLES,
  FULL_SCALE,
  HEADROOM,
  SAMPLE_RATE,
  SAMPLES_PER_MS,
  type Sound,
  samplesIn,
  samplesOf,
} from './sound.ts';

/** This much tells a track's loudness well, and outlasts a short outage of the library. It takes 6 MB. */
const AHEAD_MS = 30_000;
/** A track whose sound comes slowly begins on what has been measured by then. */
const MEASURE_WITHIN_MS = 1000;
/** In 256ths of a dB. */
const OPUS_HEADROOM = Math.round(-20 * Math.log10(HEADROOM) * 256);

/** One cue's sound, decoded ahead and brought to its level. */
export class Playback {
  cue: Cue;
  readonly gain: TrackGain;
  /** Whether nothing more will come than what is buffered. */
  isDecoded = false;
  failure: Failure | null = null;
  /** As a station names it. */
  song = '';
  readonly #fromMs: number;
  readonly #sounds: Sound[] = [];
  readonly #closing = new AbortController();
  #before: Playback | undefined;
  #opus: OpusDecoder | null = null;
  #samples = { decoded: 0, played: 0 };
  #firstSoundAt = Number.POSITIVE_INFINITY;
  #outage: string | null = null;
  #wake: (() => void) | null = null;

  /** `before` plays just before it, and `same` is another playing of the same audio. */
  constructor(supply: Supply, cue: Cue, { before, same }: Record<'before' | 'same', Playback | undefined>) {
    this.cue = cue;
    this.#fromMs = cue.fromMs;
    this.#before = before;
    this.gain = new TrackGain(same?.gain.meter);
    this.#fill(supply).catch((error) => this.#fail(error));
  }

  get positionMs(): number {
    return Math.round(this.#fromMs + this.#samples.played / SAMPLES_PER_MS);
  }

  get hasEnded(): boolean {
    return this.isDecoded && this.#buffered === 0;
  }

  get isReady(): boolean {
    if (this.isDecoded) return true;
    if (this.#buffered < FRAME_SAMPLES) return false;
    const { hasBegun, tags, meter } = this.gain;
    const hasWaited = performance.now() - this.#firstSoundAt > MEASURE_WITHIN_MS;
    return hasBegun || tags !== null || meter.measuredMs >= AHEAD_MS || hasWaited;
  }

  /** Why its source is out of reach, once the track has run dry for that. */
  get outage(): string | null {
    return this.isReady ? null : this.#outage;
  }

  get #buffered(): number {
    return this.#samples.decoded - this.#samples.played;
  }

  /** The next frame, if it is Opus that needs no change. */
  passThrough(): Buffer | null {
    const [sound] = this.#sounds;
    if (!Buffer.isBuffer(sound) || this.#nextFactor() !== 1) return null;
    this.#sounds.shift();
    this.#opus = null;
    this.#advance(FRAME_SAMPLES);
    return sound;
  }

  /** Fills the frame from that sample on, and returns how far it got. */
  read(frame: Float32Array, from: number): number {
    const factor = this.#nextFactor() / FULL_SCALE;
    let at = from;
    for (let [sound] = this.#sounds; sound && at < frame.length; [sound] = this.#sounds) {
      // Opus begins with a frame of its own, or it could never pass through.
      if (Buffer.isBuffer(sound) && at > 0) break;
      const samples = Buffer.isBuffer(sound) ? this.#decodeOpus(sound) : sound;
      const count = Math.min(samples.length, frame.length - at);
      for (let index = 0; index < count; index++) frame[at++] = (samples[index] as number) * factor;
      if (count === samples.length) this.#sounds.shift();
      else this.#sounds[0] = samples.subarray(count);
    }
    this.#advance(at - from);
    return at;
  }

  close(): void {
    this.#closing.abort();
    this.#wake?.();
  }

  #nextFactor(): number {
    const { cue, gain } = this;
    if (!gain.hasBegun)
      gain.begin(cue.isInAlbum, cue.isInAlbum && this.#before?.hasEnded ? this.#before.gain : null);
    this.#before = undefined;
    return gain.next();
  }

  /** A frame that is damaged counts as silence. */
  #decodeOpus(frame: Buffer): Int16Array {
    this.#opus ??= Object.assign(new OpusDecoder({ channels: CHANNELS, sample_rate: SAMPLE_RATE }), {
      gain: OPUS_HEADROOM,
    });
    try {
      return samplesOf(this.#opus.decode(frame));
    } catch {
      return new Int16Array(FRAME_SAMPLES);
    }
  }

  #advance(samples: number): void {
    this.#samples.played += samples;
    if (this.#buffered < AHEAD_MS * SAMPLES_PER_MS) this.#wake?.();
  }

  async #fill(supply: Supply): Promise<void> {
    const { signal } = this.#closing;
    const { cue, gain } = this;
    const parts = supply(
      {
        audio: cue.audio,
        fromMs: cue.fromMs,
        isLive: cue.isLive,
        signal,
        onSong: (song) => {
          this.song = song;
        },
        onGains(gains) {
          // Tags that only a second try could read come too late.
          if (!gain.hasBegun) gain.tags = gains;
        },
      },
      (reason) => {
        this.#outage = reason;
      },
    );
    for await (const sounds of parts) {
      this.#append(sounds);
      while (this.#buffered >= AHEAD_MS * SAMPLES_PER_MS && !signal.aborted) {
        await new Promise<void>((resolve) => {
          this.#wake = resolve;
        });
        this.#wake = null;
      }
      if (signal.aborted) return;
    }
    // After a seek, it may only mean that the track is shorter than its tags say.
    if (this.#samples.decoded === 0 && this.#fromMs === 0) throw new Damaged();
    this.isDecoded = true;
  }

  #append(sounds: Sound[]): void {
    this.#sounds.push(...sounds);
    this.#samples.decoded += samplesIn(sounds);
    this.#firstSoundAt = Math.min(this.#firstSoundAt, performance.now());
    this.#outage = null;
    for (const sound of sounds)
      if (sound instanceof Int16Array && !this.gain.tags) this.gain.meter.add(sound);
  }

  #fail(error: unknown): void {
    const isExplained = error instanceof Refusal;
    this.failure = {
      reason: isExplained ? error.message : 'Its file could not be read.',
      detail: messageOf((isExplained && error.cause) || error),
    };
    this.isDecoded = true;
  }
}
