import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { cleanEnvironment } from '../../scripts/clean-environment.js';
import { packagePath } from '../../src/support/package.ts';

/** A folder that goes when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'playlist-bot-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Starts the built program with these settings and none of the user's. It is stopped when the test ends. */
export function startProgram(args, variables, spawnOptions = {}) {
  const cwd = scratchFolder();
  const env = {
    ...cleanEnvironment(),
    PLAYLIST_HOME: join(cwd, 'home'),
    PLAYGROUND_PORT: '0',
    ...variables,
  };
  const child = spawn(process.execPath, [packagePath('dist/cli/main.js'), ...args], {
    cwd,
    env,
    stdio: ['ignore', 'pipe', 'pipe'],
    ...spawnOptions,
  });
  const program = {
    pid: child.pid,
    stdout: '',
    stderr: '',
    /** Resolves to the exit code, or null after a kill. */
    exited: new Promise((resolve) => child.on('close', resolve)),
    /** Waits for output on either stream, and returns the match. */
    until: (pattern, timeout = 60_000) =>
      vi.waitFor(
        () => {
          const match = pattern.exec(program.stdout + program.stderr);
          if (!match) throw new Error(`No ${pattern} in:\n${program.stdout}${program.stderr}`);
          return match;
        },
        { timeout },
      ),
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return program.exited;
    },
  };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      program[stream] += text;
    });
  }
  onTestFinished(() => program.stop());
  return program;
}

export async function runProgram(args, variables = {}) {
  const program = startProgram(args, variables);
  return { code: await program.exited, stdout: program.stdout, stderr: program.stderr };
}
