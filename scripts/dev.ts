// The watch loop. It holds the local services itself, so that a restart does not wait for Cassandra.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { printStatus } from '../src/cli/shared/bootstrap.ts';
import { runUntilStopped } from '../src/cli/shared/shutdown.ts';
import { borrowLocalServices, homeFolder } from '../src/local/services.ts';
import { packagePath } from '../src/support/package.ts';
import { loadSettings } from '../src/support/settings.ts';

const tsx = createRequire(import.meta.url).resolve('tsx/cli');
const WATCH = ['watch', '--clear-screen=false', '--include', 'src/**/*', '--include', 'cql/*'];
// The worker and the page run from dist/, which ready.js builds anew before each start.
const START = ['--import', './scripts/ready.js', 'src/cli/main.ts', 'start'];

await runUntilStopped(async (defer, signal) => {
  const settings = loadSettings();
  const wanted = { cassandra: !settings.CASSANDRA_CONTACT_POINTS, redis: !settings.REDIS_URL };
  if (wanted.cassandra || wanted.redis) {
    const home = homeFolder(settings);
    const local = await borrowLocalServices({ ...wanted, home, onProgress: printStatus, signal });
    defer(() => local.stop());
  }
  const watcher = spawn(process.execPath, [tsx, ...WATCH, ...START], {
    cwd: packagePath('.'),
    stdio: ['ignore', 'inherit', 'inherit'],
    // So that a Ctrl-C reaches it only once: at a second signal, it kills the bot.
    detached: true,
  });
  signal.addEventListener('abort', () => watcher.kill());
  await once(watcher, 'exit');
});
