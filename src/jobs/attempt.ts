import type { WriteWatcher } from '../actions/catalog/writer.ts';
import type { Jobs } from '../data/jobs/jobs.ts';
import type { Job, JobProgress } from '../data/jobs/types.ts';
import { type Interval, startInterval } from '../support/time.ts';
import type { LargeSlot } from './large-slot.ts';

const SAVE_EVERY_MS = 500;
/** About what a track takes, in a file or in memory. */
const BYTES_PER_TRACK = 100;

export class Cancelled extends Error {
  override name = 'Cancelled';
}

/** One worker's try at a job: it keeps the progress, and notices a cancel or a shutdown. */
export class Attempt implements WriteWatcher {
  progress: JobProgress;
  readonly #job: Job;
  readonly #jobs: Jobs;
  readonly #shutdown: AbortSignal;
  readonly #largeSlot: LargeSlot;
  #attempts: number;
  #isCancelled = false;
  #saving: Interval | undefined;

  constructor(job: Job, jobs: Jobs, shutdown: AbortSignal, largeSlot: LargeSlot) {
    this.#largeSlot = largeSlot;
    this.#job = job;
    this.#jobs = jobs;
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
    this.#saving = startInterval({ everyMs: SAVE_EVERY_MS, onError }, () => this.save());
  }

  /** Throws if the work should stop. */
  advance(stage: JobProgress['stage'], fraction: number): void {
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

  async save(changes: Partial<JobProgress> = {}): Promise<void> {
    Object.assign(this.progress, changes);
    const stored = await this.#jobs.get(this.#job);
    this.#isCancelled ||= stored?.cancelRequested ?? false;
    // A worker that stood still may find that another has ended the job.
    if (!stored?.result) await this.#jobs.saveProgress(this.#job, this.#attempts, this.progress);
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
