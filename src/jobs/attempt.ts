import type { WriteWatcher } from '../actions/catalog/writer.ts';
import type { Imports } from '../data/imports.ts';
import type { Import, ImportProgress } from '../music/imports.ts';
import { type Repeating, repeat } from '../support/time.ts';

const SAVE_EVERY_MS = 500;
/** Well within what Discord allows for edits of one reply. */
const REPORT_EVERY_MS = 2000;

export class Cancelled extends Error {
  override name = 'Cancelled';
}

/** One worker's try at an import: it keeps the progress, and notices a cancel or a shutdown. */
export class Attempt implements WriteWatcher {
  progress: ImportProgress;
  readonly #job: Import;
  readonly #imports: Imports;
  readonly #shutdown: AbortSignal;
  #attempts: number;
  #isCancelled = false;
  #loops: Repeating[] = [];

  constructor(job: Import, imports: Imports, shutdown: AbortSignal) {
    this.#job = job;
    this.#imports = imports;
    this.#shutdown = shutdown;
    this.#attempts = job.attempts + 1;
    this.progress = job.progress ?? { stage: 'reading', fraction: 0, written: 0 };
  }

  get written(): number {
    return this.progress.written;
  }

  async begin(report: (job: Import) => Promise<void>, onError: (error: unknown) => void): Promise<void> {
    await this.save();
    this.#loops = [
      repeat({ everyMs: SAVE_EVERY_MS, onError }, () => this.save()),
      repeat({ everyMs: REPORT_EVERY_MS, firstAfterMs: 0, onError }, () =>
        report({ ...this.#job, progress: this.progress }),
      ),
    ];
  }

  /** Throws if the work should stop. */
  advance(stage: ImportProgress['stage'], fraction: number): void {
    this.#shutdown.throwIfAborted();
    if (this.#isCancelled) throw new Cancelled();
    this.progress.stage = stage;
    this.progress.fraction = fraction;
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
    const [stored] = await Promise.all([
      this.#imports.get(this.#job),
      this.#imports.saveProgress(this.#job, this.#attempts, this.progress),
    ]);
    this.#isCancelled ||= stored?.cancelRequested ?? false;
  }

  /** A try that is given up in good order is not held against the job. */
  handBack(): Promise<void> {
    this.#attempts--;
    return this.save();
  }

  async end(): Promise<void> {
    await Promise.all(this.#loops.map((loop) => loop.stop()));
  }
}
