const WINDOW_MS = 5 * 60_000;

interface Dated {
  createdTimestamp: number;
}

/**
 * How long ago Discord made an event. The host's clock may be wrong, so an event counts as old only by how much
 * later it came than the promptest of the last few minutes, and only if the host's clock agrees.
 */
export class EventAge {
  /** The least lag of this window and of the one before, on the steady clock. */
  #leastLags: [number, number] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  #windowStart = performance.now();

  /** Every event is to be asked about as it arrives. */
  of({ createdTimestamp }: Dated): number {
    const now = performance.now();
    const lag = now - createdTimestamp;
    const [current, before] = this.#leastLags;
    const isOver = now - this.#windowStart > WINDOW_MS;
    if (isOver) this.#windowStart = now;
    this.#leastLags = isOver ? [lag, current] : [Math.min(current, lag), before];
    return Math.min(lag - Math.min(...this.#leastLags), Date.now() - createdTimestamp);
  }

  /** Takes this event as prompt, for one that only seemed old because the host's clock runs fast. */
  recalibrate({ createdTimestamp }: Dated): void {
    const lag = performance.now() - createdTimestamp;
    this.#leastLags = [lag, lag];
  }
}
