/** Retries that many callers share, so that a service which is struggling gets a trickle of them, not a flood. */
export class RetryBudget {
  readonly #burst: number;
  readonly #perSecond: number;
  #left: number;
  #countedAt = performance.now();

  constructor({ burst = 200, perSecond = 50 } = {}) {
    this.#burst = burst;
    this.#perSecond = perSecond;
    this.#left = burst;
  }

  /** Takes that many retries, if they are left. */
  take(count = 1): boolean {
    const now = performance.now();
    this.#left = Math.min(this.#burst, this.#left + ((now - this.#countedAt) / 1000) * this.#perSecond);
    this.#countedAt = now;
    if (this.#left < count) return false;
    this.#left -= count;
    return true;
  }
}
