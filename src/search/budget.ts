export interface Holding {
  bytes: number;
  /** Being built or caught up, and so not to be evicted. */
  busy: boolean;
  idleMs: number;
}

const OVERSIZED_IDLE_MS = 15 * 60_000;

/**
 * Chooses what to evict from holdings given least recently used first. The latest one that is larger than
 * the whole budget is kept beside the budget while in use: otherwise it and any other would evict each
 * other in turn.
 */
export function evictions<T extends Holding>(holdings: T[], budget: number): T[] {
  const oversized = holdings.filter((holding) => holding.bytes > budget);
  const spared = oversized.findLast((holding) => holding.idleMs < OVERSIZED_IDLE_MS);
  const evicted = oversized.filter((holding) => holding !== spared && !holding.busy);
  const fitting = holdings.filter((holding) => holding.bytes <= budget);
  let bytes = fitting.reduce((sum, holding) => sum + holding.bytes, 0);
  for (const holding of fitting.slice(0, -1)) {
    if (bytes <= budget) break;
    if (holding.busy) continue;
    evicted.push(holding);
    bytes -= holding.bytes;
  }
  return evicted;
}
