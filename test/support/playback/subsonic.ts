import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { packagePath } from '../../../src/support/package.ts';
import { supysonic } from '../programs.ts';

export const SUBSONIC_PASSWORD = 'sésame &ouvre=toi';

/** A real Subsonic server that has scanned this folder. `variables` are the bot's settings for it. */
export async function startSupysonic(music: string) {
  const home = mkdtempSync(join(tmpdir(), 'playlist-bot-test-'));
  const child = spawn(supysonic, [packagePath('test/support/playback/serve-supysonic.py'), home, music], {
    env: { ...process.env, PASSWORD: SUBSONIC_PASSWORD },
  });
  const errors = child.stderr.toArray();
  const exited = once(child, 'exit');
  const [port] = await Promise.race([
    once(child.stdout, 'data'),
    exited.then(async () => Promise.reject(new Error(`supysonic ended: ${(await errors).join('')}`))),
  ]);
  return {
    variables: {
      SUBSONIC_URL: `http://127.0.0.1:${Number(port)}`,
      SUBSONIC_USERNAME: 'bot',
      SUBSONIC_PASSWORD,
    },
    async stop() {
      child.kill();
      await exited;
      rmSync(home, { recursive: true, force: true });
    },
  };
}

/** A server with other ways, until the test ends. `answer` gives a reply's fields, or writes to the response itself. */
export async function mockSubsonic(answer) {
  const queries = [];
  const server = createServer((request, response) => {
    const query = Object.fromEntries(new URL(request.url, 'http://localhost').searchParams);
    queries.push(query);
    const fields = answer(query, request, response);
    if (!fields) return;
    response.setHeader('content-type', 'application/json');
    response.end(JSON.stringify({ 'subsonic-response': { status: 'ok', ...fields } }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => server.close().closeAllConnections();
  onTestFinished(close);
  const url = `http://127.0.0.1:${server.address().port}`;
  return {
    url,
    queries,
    close,
    variables: { SUBSONIC_URL: url, SUBSONIC_USERNAME: 'bot', SUBSONIC_PASSWORD },
  };
}

/** The password as it might leak: plain, or encoded as an address or a header has it. */
export const PASSWORD_FORMS = new RegExp(
  [
    'ouvre',
    Buffer.from(SUBSONIC_PASSWORD).toString('hex'),
    Buffer.from(`bot:${SUBSONIC_PASSWORD}`).toString('base64').slice(0, 16),
  ].join('|'),
);
