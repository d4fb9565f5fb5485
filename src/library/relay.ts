import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';

const PASSED_ON = ['content-type', 'content-length', 'content-range', 'accept-ranges'];

interface Upstream {
  status: number;
  headers: { get(name: string): string | null };
  body: AsyncIterable<Uint8Array> | null;
}

export type Download = (range: string | undefined, signal: AbortSignal) => Promise<Upstream>;

async function relay(
  download: Download,
  onInput: (bytes: number) => void,
  { headers }: IncomingMessage,
  response: ServerResponse,
) {
  const left = new AbortController();
  response.on('close', () => left.abort());
  const upstream = await download(headers.range, left.signal);
  for (const name of PASSED_ON) {
    const value = upstream.headers.get(name);
    if (value !== null) response.setHeader(name, value);
  }
  response.writeHead(upstream.status);
  const body = Readable.from(upstream.body ?? [], { objectMode: false });
  await pipeline(
    body.on('data', ({ length }: Buffer) => onInput(length)),
    response,
  );
}

/** Serves one song on loopback, so that ffmpeg can seek in it without being given its address or a login. */
export async function startRelay(
  download: Download,
  onInput: (bytes: number) => void,
): Promise<{ url: string; close(): void }> {
  const path = `/${randomBytes(24).toString('base64url')}`;
  const server = createServer((request, response) => {
    if (request.url !== path || request.method !== 'GET') return void response.writeHead(404).end();
    relay(download, onInput, request, response).catch(() =>
      response.headersSent ? response.destroy() : response.writeHead(502).end(),
    );
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
