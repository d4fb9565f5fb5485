import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { cleanEnvironment } from '../scripts/clean-environment.js';
import type { Defer } from '../src/cli/shared/shutdown.ts';
import type { ImportCounts } from '../src/data/jobs/types.ts';
import { borrowLocalServices } from '../src/local/services.ts';
import { packagePath } from '../src/support/package.ts';
import { startDiscord } from '../test/support/discord-driver.ts';

export const run = promisify(execFile);
const PROGRAM = packagePath('dist/cli/main.js');

/** One local node and one Redis, set up as `npm start` does it, and the stand-in for Discord. */
export async function startRig(folder: string, defer: Defer) {
  const home = join(folder, 'home');
  const services = await borrowLocalServices({
    home,
    cassandra: true,
    redis: true,
    onProgress: console.error,
  });
  defer(() => services.stop());
  const discord = await startDiscord();
  defer(() => discord.close());
  const env = {
    ...cleanEnvironment(),
    PLAYLIST_HOME: home,
    DISCORD_TOKEN: discord.token,
    DISCORD_API_URL: discord.apiUrl,
    MEMBER_COMMANDS_PER_MINUTE: '0',
  };
  const options = { cwd: folder, env };

  return {
    folder,
    discord,
    env,
    variables: services.variables,
    program: (...args: string[]) => run(process.execPath, [PROGRAM, ...args], options),

    async importFile(
      path: string,
      guildId: string,
      expected: Partial<ImportCounts>,
      settings = {},
    ): Promise<void> {
      const { stdout } = await run(
        process.execPath,
        [PROGRAM, 'import', path, '--guild', guildId, '--json'],
        { ...options, env: { ...env, ...settings } },
      );
      const counts = JSON.parse(stdout) as Record<string, number>;
      if (Object.entries(expected).some(([name, count]) => counts[name] !== count)) {
        throw new Error(`Expected ${JSON.stringify(expected)} of ${path}, and got ${stdout}`);
      }
    },

    /** Starts `worker` or `start`, and resolves once its worker is ready. */
    async startRole(role: 'worker' | 'start', settings = {}) {
      const child = spawn(process.execPath, [PROGRAM, role], {
        cwd: folder,
        env: { ...env, ...settings },
        stdio: ['ignore', 'ignore', 'pipe'],
      });
      const exited = once(child, 'exit');
      const stop = () => child.kill() && exited;
      defer(stop);
      let log = '';
      child.stderr.on('data', (text: Buffer) => {
        log += text;
        if (/"level":[456]0/.test(String(text))) console.error(String(text).slice(0, 300));
      });
      while (!log.includes('The worker is ready')) {
        if (child.exitCode !== null) throw new Error(log);
        await sleep(100);
      }
      return {
        pid: child.pid as number,
        stop,
        /** The peak of its resident memory, which Linux keeps. */
        peakMb: () =>
          Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) / 1024,
        lastImportSeconds: () => Number([...log.matchAll(/"seconds":([\d.]+)/g)].at(-1)?.[1]),
      };
    },
  };
}

export type Rig = Awaited<ReturnType<typeof startRig>>;
