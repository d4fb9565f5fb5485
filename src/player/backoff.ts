const FIRST_PAUSE_MS = 500;
const GROWTH = 1.5;
const MAX_PAUSE_MS = 20_000;
/** A connection that breaks sooner has not ended the outage. */
const STEADY_AFTER_MS = 15_000;

/** The growing pauses between tries to get a voice connection back. */
export class Backoff {
  readonly #limitMs: number;
  #outage: { since: number; tries: number } | null = null;
  #connectedAt = Number.POSITIVE_INFINITY;

  constructor(limitMs: number) {
    this.#limitMs = limitMs;
  }

  onSuccess(): void {
    this.#connectedAt = Math.min(this.#connectedAt, performance.now());
  }

  /** Null once the outage has outlasted the limit. */
  nextPauseMs(): number | null {
    const now = performance.now();
    if (!this.#outage || now - this.#connectedAt > STEADY_AFTER_MS) this.#outage = { since: now, tries: 0 };
    this.#connectedAt = Number.POSITIVE_INFINITY;
    if (now - this.#outage.since > this.#limitMs) return null;
    return Math.min(FIRST_PAUSE_MS * GROWTH ** this.#outage.tries++, MAX_PAUSE_MS);
  }
}
