// Servers on loopback for web audio: a plain one, a real Icecast, and a mock of Radio Browser.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import getPort from 'get-port';

import { ffmpeg, icecast } from '../programs.ts';

/** `routes` has a handler for each path, and `requests` what was asked. */
export async function startWebServer(routes = {}) {
  const requests = [];
  const server = createServer((request, response) => {
    const url = new URL(request.url, 'http://loopback');
    requests.push({
      path: url.pathname,
      query: Object.fromEntries(url.searchParams),
      headers: request.headers,
    });
    const handler = routes[url.pathname];
    if (handler) handler(response, request, url);
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const close = () => server.close().closeAllConnections();
  return { routes, requests, port, host: `127.0.0.1:${port}`, url: `http://127.0.0.1:${port}`, close };
}

export const sendText = (type, text) => (response) =>
  response.writeHead(200, { 'content-type': type }).end(text);
export const redirectTo = (location) => (response) => response.writeHead(302, { location }).end();

export const sendFile =
  (data, { ranges = true } = {}) =>
  (response, { headers }) => {
    const from = ranges && headers.range ? Number(/\d+/.exec(headers.range)[0]) : null;
    const range = from !== null && { 'content-range': `bytes ${from}-${data.length - 1}/${data.length}` };
    response.writeHead(range ? 206 : 200, { 'content-length': data.length - (from ?? 0), ...range });
    response.end(data.subarray(from ?? 0));
  };

/** Serves `stations` as Radio Browser's manual describes it. */
export function directoryRoutes(stations) {
  const json = (pick) => (response, _, url) =>
    sendText('application/json', JSON.stringify(pick(Object.fromEntries(url.searchParams))))(response);
  return {
    '/json/stations/search': json(({ name = '', limit = 100_000 }) =>
      stations.filter((each) => `${each.name}`.toLowerCase().includes(name.toLowerCase())).slice(0, limit),
    ),
    '/json/stations/byuuid': json(({ uuids }) => stations.filter((each) => uuids.includes(each.stationuuid))),
    ...Object.fromEntries(
      stations.map(({ stationuuid }) => [`/json/url/${stationuuid}`, json(() => ({ ok: true }))]),
    ),
  };
}

const ENCODINGS = {
  mp3: ['-c:a', 'libmp3lame', '-b:a', '128k', '-content_type', 'audio/mpeg', '-f', 'mp3'],
  aac: ['-c:a', 'aac', '-b:a', '128k', '-content_type', 'audio/aac', '-f', 'adts'],
  ogg: ['-c:a', 'libvorbis', '-page_duration', '200000', '-content_type', 'application/ogg', '-f', 'ogg'],
};
const PASSWORD = 'test';
const LOGIN = { authorization: `Basic ${btoa(`admin:${PASSWORD}`)}` };

/** It is listed in no directory, since its configuration names none. */
export async function startIcecast() {
  const folder = mkdtempSync(join(tmpdir(), 'playlist-bot-test-'));
  chmodSync(folder, 0o755);
  const port = await getPort({ host: '127.0.0.1' });
  const url = `http://127.0.0.1:${port}`;
  // It refuses to run as root.
  const owner =
    process.getuid() === 0 ? '<changeowner><user>nobody</user><group>nogroup</group></changeowner>' : '';
  writeFileSync(
    join(folder, 'icecast.xml'),
    `<icecast>
      <limits><sources>20</sources><clients>200</clients></limits>
      <authentication>
        <source-password>${PASSWORD}</source-password>
        <admin-user>admin</admin-user><admin-password>${PASSWORD}</admin-password>
      </authentication>
      <listen-socket><port>${port}</port><bind-address>127.0.0.1</bind-address></listen-socket>
      <paths><logdir>${folder}</logdir><webroot>${folder}</webroot><adminroot>${folder}</adminroot></paths>
      <logging><accesslog>-</accesslog><errorlog>-</errorlog></logging>
      <security>${owner}</security>
    </icecast>`,
  );
  const children = [spawn(icecast, ['-c', join(folder, 'icecast.xml')], { stdio: 'ignore' })];
  const admin = (path) =>
    fetch(`${url}/admin/${path}`, { headers: LOGIN }).then(
      (answer) => answer.text(),
      () => '',
    );
  async function until(path, text) {
    const deadline = performance.now() + 20_000;
    while (!(await admin(path)).includes(text)) {
      if (performance.now() > deadline) throw new Error(`Icecast's ${path} has no ${text}.`);
      await sleep(50);
    }
  }
  await until('stats', '<icestats>');

  /** Feeds a mount, whose extension names the format, with a tone in real time. */
  async function broadcast(mount, hz, options = []) {
    const tone = ['-re', '-f', 'lavfi', '-i', `sine=f=${hz}:r=44100,pan=stereo|c0=c0|c1=c0`];
    const target = `icecast://source:${PASSWORD}@127.0.0.1:${port}/${mount}`;
    const encoding = ENCODINGS[mount.split('.')[1]];
    const source = spawn(ffmpeg, ['-nostdin', ...tone, ...options, ...encoding, target], { stdio: 'ignore' });
    children.push(source);
    await until('listmounts', `/${mount}`);
    return {
      url: `${url}/${mount}`,
      stop: () => source.kill('SIGKILL'),
      setTitle: (song) =>
        admin(
          `metadata?${new URLSearchParams({ mount: `/${mount}`, mode: 'updinfo', charset: 'UTF-8' })}&song=${encodeURIComponent(song)}`,
        ),
      listeners: async () =>
        Number(/<Listeners>(\d+)/i.exec(await admin(`listclients?mount=/${mount}`))?.[1]),
    };
  }

  function close() {
    for (const child of children) child.kill('SIGKILL');
    rmSync(folder, { recursive: true });
  }
  return { host: `127.0.0.1:${port}`, url, broadcast, close };
}
