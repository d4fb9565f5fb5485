const BURST = 200;
const PER_SECOND = 50;

/** Retries that many callers share, so that a service which is struggling gets a trickle of them, not a flood. */
export class RetryBudget {
  #left = BURST;
  #countedAt = performance.now();

  /** Takes one retry, if there is one left. */
  take(): boolean {
    const now = performance.now();
    this.#left = Math.min(BURST, this.#left + ((now - this.#countedAt) / 1000) * PER_SECOND);
    this.#countedAt = now;
    if (this.#left < 1) return false;
    this.#left--;
    return true;
  }
}
