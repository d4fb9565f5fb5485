import { setImmediate as nextTurn } from 'node:timers/promises';

const ITEMS_PER_TURN = 5000;
const SLOW_ITEMS_PER_TURN = 200;

/** A loop that lets timers run meanwhile, so that leases and job locks are renewed during long work. */
export async function forEachYielding<T>(items: Iterable<T>, visit: (item: T) => void): Promise<void> {
  let count = 0;
  for (const item of items) {
    visit(item);
    if (++count % ITEMS_PER_TURN === 0) await nextTurn();
  }
}

/** For work that is slow enough, item by item, to hold up the bot's answers. */
export async function mapYielding<T, Result>(
  items: readonly T[],
  map: (item: T) => Result,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) {
    results.push(map(item));
    if (results.length % SLOW_ITEMS_PER_TURN === 0) await nextTurn();
  }
  return results;
}
