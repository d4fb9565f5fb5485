import type { WriteWatcher } from '../actions/catalog/writer.ts';
import type { Imports } from '../data/imports.ts';
import type { Import, ImportProgress } from '../music/imports.ts';
import { type Repeating, repeat } from '../support/time.ts';
import type { LargeSlot } from './large-slot.ts';

const SAVE_EVERY_MS = 500;
/** About what a track takes, in a file or in memory. */
const BYTES_PER_TRACK = 100;

export class Cancelled extends Error {
  override name = 'Cancelled';
}

/** One worker's try at an import: it keeps the progress, and notices a cancel or a shutdown. */
export class Attempt implements WriteWatcher {
  progress: ImportProgress;
  readonly #job: Import;
  readonly #imports: Imports;
  readonly #shutdown: AbortSignal;
  readonly #largeSlot: LargeSlot;
  #attempts: number;
  #isCancelled = false;
  #saving: Repeating | undefined;

  constructor(job: Import, imports: Imports, shutdown: AbortSignal, largeSlot: LargeSlot) {
    this.#largeSlot = largeSlot;
    this.#job = job;
    this.#imports = imports;
    this.#shutdown = shutdown;
    this.#attempts = job.attempts + 1;
    this.progress = job.progress ?? { stage: 'reading', fraction: 0, written: 0 };
  }

  get written(): number {
    return this.progress.written;
  }

  async begin(onError: (error: unknown) => void): Promise<void> {
    delete this.progress.lastError;
    await this.save();
    this.#saving = repeat({ everyMs: SAVE_EVERY_MS, onError }, () => this.save());
  }

  /** Throws if the work should stop. */
  advance(stage: ImportProgress['stage'], fraction: number): void {
    this.#shutdown.throwIfAborted();
    if (this.#isCancelled) throw new Cancelled();
    this.progress.stage = stage;
    this.progress.fraction = fraction;
  }

  /** Throws if the work is about to become large, and the worker has other large work. */
  reserveBytes(bytes: number): void {
    this.#largeSlot.claim(this.#job.id, bytes);
  }

  reserveTracks(count: number): void {
    this.reserveBytes(count * BYTES_PER_TRACK);
  }

  check(fraction: number): void {
    this.advance('writing', fraction);
  }

  checkpoint(written: number): Promise<void> {
    if (written > this.progress.written) this.#attempts = 1;
    return this.save({ written });
  }

  async save(changes: Partial<ImportProgress> = {}): Promise<void> {
    Object.assign(this.progress, changes);
    const stored = await this.#imports.get(this.#job);
    this.#isCancelled ||= stored?.cancelRequested ?? false;
    // A worker that stood still may find that another has ended the import.
    if (!stored?.result) await this.#imports.saveProgress(this.#job, this.#attempts, this.progress);
  }

  /** A try that is given up in good order is not held against the job. */
  handBack(): Promise<void> {
    this.#attempts--;
    return this.save();
  }

  async end(): Promise<void> {
    await this.#saving?.stop();
  }
}
