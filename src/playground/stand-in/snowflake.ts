import { randomInt } from 'node:crypto';

const DISCORD_EPOCH = 1_420_070_400_000;
// Random worker bits keep apart the ids of stand-ins that run side by side.
const WORKER = BigInt(randomInt(1024)) << 12n;

let last = 0n;

/** An id that holds the present time, and is greater than any before it. */
export function snowflake(): string {
  const now = (BigInt(Date.now() - DISCORD_EPOCH) << 22n) | WORKER;
  last = now > last ? now : last + 1n;
  return last.toString();
}

/** Discord's clock never goes back, though this host's may have: later ids hold at least this time. */
export function continueAfter(ms: number): void {
  const floor = (BigInt(Math.ceil(ms) - DISCORD_EPOCH) << 22n) | WORKER;
  if (floor > last) last = floor;
}
