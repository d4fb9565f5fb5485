import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Redis } from 'ioredis';
import { onTestFinished } from 'vitest';

/** A folder with an awkward name, removed after the test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "playlist bot's é 夜 "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

export function writeScript(path, body) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  return path;
}

/** Awaits a start, and stops what it gave after the test. */
export async function started(starting) {
  const running = await starting;
  onTestFinished(() => running.stop());
  return running;
}

export async function occupy(port = 0) {
  const server = createServer().listen(port, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

export async function askRedis(url, ...command) {
  const redis = new Redis(url, { retryStrategy: () => null }).on('error', () => {});
  try {
    return await redis.call(...command);
  } finally {
    redis.disconnect();
  }
}

const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));
export const serviceProcess = (home, name) => readJson(home, name, 'process.json').service;
export const keeperProcess = (home) => readJson(home, 'keeper.json');

/** Owns a home's services from another process, which leads a process group as a terminal's job does. */
export async function spawnOwner(wanted) {
  const script = fileURLToPath(new URL('owner.ts', import.meta.url));
  const child = spawn(process.execPath, ['--import', 'tsx', script, JSON.stringify(wanted)], {
    detached: true,
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
  });
  const exited = once(child, 'exit');
  onTestFinished(() => void child.kill('SIGKILL'));
  const [variables] = await once(child, 'message');
  return { child, exited, variables };
}
