export interface IndexUsage {
  bytes: number;
  /** Being built or caught up, and so not to be evicted. */
  busy: boolean;
  idleMs: number;
}

const OVERSIZED_IDLE_MS = 15 * 60_000;

/**
 * Chooses what to evict from indexes that are given least recently used first. The latest one that is larger than
 * the whole budget is kept beside the budget while in use: otherwise it and any other would evict each
 * other in turn.
 */
export function evictions<T extends IndexUsage>(usages: T[], budget: number): T[] {
  const oversized = usages.filter((usage) => usage.bytes > budget);
  const spared = oversized.findLast((usage) => usage.idleMs < OVERSIZED_IDLE_MS);
  const evicted = oversized.filter((usage) => usage !== spared && !usage.busy);
  const fitting = usages.filter((usage) => usage.bytes <= budget);
  let bytes = fitting.reduce((sum, usage) => sum + usage.bytes, 0);
  for (const usage of fitting.slice(0, -1)) {
    if (bytes <= budget) break;
    if (usage.busy) continue;
    evicted.push(usage);
    bytes -= usage.bytes;
  }
  return evicted;
}
