import { fork } from 'node:child_process';
import { closeSync, mkdirSync, openSync } from 'node:fs';
import { createRequire } from 'node:module';
import { extname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, Refusal } from '../support/errors.ts';
import { identify, isRunning, type ProcessIdentity } from './processes.ts';
import { readRecord, writeRecord } from './records.ts';

export interface KeeperAddress extends ProcessIdentity {
  host: string;
  port: number;
  token: string;
}

const recordFile = (home: string) => join(home, 'keeper.json');

export function runningKeeper(home: string): KeeperAddress | null {
  const keeper = readRecord<KeeperAddress>(recordFile(home));
  return keeper && isRunning(keeper) ? keeper : null;
}

/** The keeper of this home, started if none runs. */
export async function ensureKeeper(home: string, signal?: AbortSignal): Promise<KeeperAddress> {
  const running = runningKeeper(home);
  if (running) return running;
  const { withLock } = await import('./lock.ts');
  try {
    mkdirSync(home, { recursive: true, mode: 0o700 });
    return await withLock(recordFile(home), async () => runningKeeper(home) ?? spawnKeeper(home), signal);
  } catch (error) {
    if (error instanceof Refusal || signal?.aborted) throw error;
    throw new Refusal(
      `Local data cannot be kept in ${home} (${messageOf(error)}). Set PLAYLIST_HOME to a folder that you may write to.`,
    );
  }
}

async function spawnKeeper(home: string): Promise<KeeperAddress> {
  const extension = extname(import.meta.url);
  // Tests and benchmarks run the TypeScript source, for which Node needs a loader.
  const loader = () => ['--import', pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href];
  const log = join(home, 'keeper.log');
  const output = openSync(log, 'w');
  const child = fork(new URL(`./keeper${extension}`, import.meta.url), {
    cwd: home,
    execArgv: extension === '.ts' ? loader() : [],
    // In a process group of its own, so that Ctrl-C lets the bot finish before the services stop.
    detached: true,
    stdio: ['ignore', output, output, 'ipc'],
  });
  closeSync(output);
  const address = await new Promise<KeeperAddress>((resolve, reject) => {
    child.once('message', (message: KeeperAddress) => resolve({ ...message, ...identify(child.pid ?? 0) }));
    child.once('error', reject);
    child.once('exit', () =>
      reject(new Refusal(`The local services could not start. The reason is in ${log}`)),
    );
  });
  child.disconnect();
  child.unref();
  writeRecord(recordFile(home), address);
  return address;
}
