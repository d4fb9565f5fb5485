import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { endingOf, type SupervisedProcess } from '../support/supervisor.ts';

/** Process ids are reused, so a process is known by its id together with the moment of its birth. */
export interface ProcessIdentity {
  pid: number;
  born: string | null;
}

export const identify = (pid: number): ProcessIdentity => ({ pid, born: birthOf(pid) });

export const isRunning = ({ pid, born }: ProcessIdentity): boolean => born !== null && birthOf(pid) === born;

/** Null for a process that has ended, even if its parent has not collected it yet. */
function birthOf(pid: number): string | null {
  try {
    const [state, born] = process.platform === 'linux' ? askProc(pid) : askPs(pid);
    return state.startsWith('Z') ? null : born;
  } catch {
    return null;
  }
}

function askProc(pid: number): [state: string, born: string] {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
  const [state = '', threads, ticksAfterBoot] = [fields[0], fields[17], fields[19]];
  // A killed JVM reads as a zombie while its other threads still hold its ports.
  return [threads === '1' ? state : 'R', `${boot} ${ticksAfterBoot}`];
}

function askPs(pid: number): [state: string, born: string] {
  const env = { ...process.env, LC_ALL: 'C', TZ: 'UTC' };
  const line = execFileSync('ps', ['-o', 'state=', '-o', 'lstart=', '-p', `${pid}`], { env, stdio: 'pipe' });
  const [state = '', ...born] = line.toString().trim().split(/\s+/);
  return [state, born.join(' ')];
}

export interface Program {
  command: string;
  args: string[];
  folder: string;
  env?: NodeJS.ProcessEnv;
}

export interface GuardedProcess extends Pick<SupervisedProcess, 'ended'> {
  pid: number;
  signal(name: NodeJS.Signals): void;
}

// The shell becomes the program, after forking a guard that waits for our end of a pipe to close.
// The guard signals only its own process group, so it can never hit a stranger.
const GUARD = 'exec 3<&0; (read -r _ <&3; kill -s KILL 0) >/dev/null 2>&1 & exec "$@" </dev/null 3<&-';

// Cassandra's idle threads wake every few microseconds to look for work, which in a virtual machine costs
// as much as the queries do. Linux lets a process allow its own timers some slack; elsewhere this does nothing.
const RELAX_TIMERS = '{ echo 300000 >/proc/self/timerslack_ns; } 2>/dev/null';

/** Runs a program out of reach of the terminal's Ctrl-C. It is killed when this process ends, however that happens. */
export async function spawnGuarded(
  { command, args, folder, env }: Program,
  log: string,
): Promise<GuardedProcess> {
  const output = openSync(log, 'w');
  const child = spawn('/bin/sh', ['-c', `${RELAX_TIMERS}; ${GUARD}`, 'guard', command, ...args], {
    cwd: folder,
    env: { ...process.env, ...env },
    detached: true,
    stdio: ['pipe', output, output],
  });
  closeSync(output);
  const ended = endingOf(child);
  return { pid: await pidOf(child), ended, signal: (name) => void child.kill(name) };
}

function pidOf(child: ChildProcess): Promise<number> {
  return new Promise((resolve, reject) => {
    if (child.pid === undefined) child.once('error', reject);
    else resolve(child.pid);
  });
}
