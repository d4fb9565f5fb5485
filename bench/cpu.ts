import { readdirSync, readFileSync } from 'node:fs';

const TICKS_PER_SECOND = 100;

function statOf(pid: string): number[] {
  try {
    return readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ')
      .map(Number);
  } catch {
    return [];
  }
}

/** The CPU time of a process and all its descendants, living or reaped. */
export function cpuSecondsOf(root: number): number {
  const stats = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => ({ pid: Number(pid), stat: statOf(pid) }));
  const ticksOf = (pid: number): number => {
    const own = stats.find((each) => each.pid === pid)?.stat.slice(11, 15) ?? [];
    const children = stats.filter(({ stat }) => stat[1] === pid).map((child) => ticksOf(child.pid));
    return [...own, ...children].reduce((sum, ticks) => sum + ticks, 0);
  };
  return ticksOf(root) / TICKS_PER_SECOND;
}
