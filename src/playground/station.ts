// The playground's own radio station: the sample pieces, round and round, as chained Ogg.
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Hono } from 'hono';
import { stream } from 'hono/streaming';
import { pageAt } from '../library/ogg-opus.ts';
import { SAMPLE_MUSIC } from '../library/sample-music.ts';

export const STATION_NAME = 'Playground Radio';
export const STATION_PATH = '/station';
const POSITION_AT = 6;
const SAMPLES_PER_MS = 48;
/** As a real station does, it sends this much at once to fill a listener's buffer. */
const BURST_MS = 3000;

/** `endMs` is 0 for the headers, which every listener needs. */
function* pagesOf(file: Buffer): Generator<{ bytes: Buffer; endMs: number }> {
  for (let rest = file, page = pageAt(rest); page; rest = rest.subarray(page.bytes), page = pageAt(rest)) {
    const endMs = Math.max(0, Number(rest.readBigInt64LE(POSITION_AT))) / SAMPLES_PER_MS;
    yield { bytes: rest.subarray(0, page.bytes), endMs };
  }
}

async function readPieces() {
  const names = (await readdir(SAMPLE_MUSIC, { recursive: true })).filter((name) => name.endsWith('.opus'));
  const files = await Promise.all(names.sort().map((name) => readFile(join(SAMPLE_MUSIC, name))));
  return files.map((file) => [...pagesOf(file)]).map((pages) => ({ pages, ms: pages.at(-1)?.endMs ?? 0 }));
}

/** The programme follows the clock, so whoever tunes in again hears what is on by then. */
async function* broadcast(): AsyncGenerator<Buffer> {
  const pieces = await readPieces();
  const joinedAt = Date.now() - BURST_MS;
  let startsAt = joinedAt - (joinedAt % pieces.reduce((sum, { ms }) => sum + ms, 0));
  for (;;) {
    for (const { pages, ms } of pieces) {
      for (const { bytes, endMs } of startsAt + ms > joinedAt ? pages : []) {
        if (endMs > 0 && startsAt + endMs < joinedAt) continue;
        await sleep(Math.max(0, startsAt + endMs - Date.now()), null, { ref: false });
        yield bytes;
      }
      startsAt += ms;
    }
  }
}

export const stationRoutes = (): Hono =>
  new Hono().get(STATION_PATH, (c) => {
    c.header('content-type', 'audio/ogg');
    c.header('icy-name', STATION_NAME);
    return stream(c, async (listener) => {
      for await (const bytes of broadcast()) {
        if (listener.aborted) return;
        await listener.write(bytes);
      }
    });
  });
