import { readdirSync, readFileSync } from 'node:fs';

const TICKS_PER_SECOND = 100;
const PAGES_PER_MB = 256;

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

/** Of a process and all its living descendants. */
function familyOf(root: number): number[][] {
  const stats = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => ({ pid: Number(pid), stat: statOf(pid) }));
  const from = (pid: number): number[][] => [
    stats.find((each) => each.pid === pid)?.stat ?? [],
    ...stats.filter(({ stat }) => stat[1] === pid).flatMap((child) => from(child.pid)),
  ];
  return from(root);
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** The CPU time of a process and all its descendants, living or reaped. */
export const cpuSecondsOf = (root: number): number =>
  sum(familyOf(root).flatMap((stat) => stat.slice(11, 15))) / TICKS_PER_SECOND;

export const residentMbOf = (root: number): number =>
  sum(familyOf(root).map((stat) => stat[21] ?? 0)) / PAGES_PER_MB;
