import { once } from 'node:events';
import { get } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { startPlayground } from '../../../src/playground/playground.ts';
import { BOT } from '../../../src/playground/stand-in/world.ts';
import { Refusal } from '../../../src/support/errors.ts';

let playground = null;
let port = 0;
beforeAll(async () => {
  playground = await startPlayground({ port: 0 });
  port = Number(new URL(playground.url).port);
});
afterAll(() => playground.close());

async function statusOf(path, headers) {
  const [response] = await once(get(`${playground.url}${path}`, { headers }), 'response');
  response.destroy();
  return response.statusCode;
}

const post = (body) => fetch(`${playground.url}/chat/deeds`, { method: 'POST', body });

test('a busy port is refused with the remedy', async () => {
  const error = await startPlayground({ port }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(Refusal);
  expect(error.message).toMatch(new RegExp(`${port} is in use.*PLAYGROUND_PORT`));
});

test('the server and its members have the same ids at each start', async () => {
  const other = await startPlayground({ port: 0 });
  await other.close();
  const members = ({ standIn, guildId }) => [guildId, ...standIn.guilds.get(guildId).members.keys()];
  expect(members(other)).toEqual(members(playground));
});

test('only its own host and origin are served', async () => {
  expect(
    await statusOf('/chat/events', { host: `localhost:${port}`, origin: `http://localhost:${port}` }),
  ).toBe(200);
  for (const path of ['/', '/chat/events', '/api/v10/gateway/bot']) {
    expect(await statusOf(path, { host: `localhost.example.com:${port}` })).toBe(403);
    expect(await statusOf(path, { origin: 'http://127.0.0.1:1' })).toBe(403);
    expect(await statusOf(path, { origin: 'null' })).toBe(403);
  }
  const socket = new WebSocket(playground.standIn.gateway.url, { origin: 'https://example.com' });
  await expect(once(socket, 'open')).rejects.toThrow('403');
});

test('the page may load only from its own origin', async () => {
  const policy = (await fetch(playground.url)).headers.get('content-security-policy');
  expect(policy).toContain("default-src 'none'");
  expect(new Set(policy.split('; ').map((rule) => rule.replace(/^\S+ /, '')))).toEqual(
    new Set(["'none'", "'self'"]),
  );
});

test('only a member can be put into the voice channel', async () => {
  const join = async (body) => (await fetch(`${playground.url}/chat/voice`, { method: 'POST', body })).status;
  const as = (memberId) => JSON.stringify({ memberId, joined: true });
  const statuses = await Promise.all(['{', as(BOT.id), as('1200000000000000304')].map(join));
  const { voiceStates } = playground.standIn.guilds.get(playground.guildId);
  expect([statuses, [...voiceStates.keys()]]).toEqual([[400, 400, 200], ['1200000000000000304']]);
});

test('a request that cannot be read gets a plain answer', async () => {
  const response = await post('{');
  expect([response.status, await response.text()]).toEqual([400, expect.stringContaining('Reload the page')]);
});
