import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

const INFO_IDS = { artist: 'IART', title: 'INAM', album: 'IPRD', genre: 'IGNR', track: 'ITRK' };
const SAMPLE_RATE = 100;

function chunk(id: string, ...parts: Buffer[]): Buffer {
  const data = Buffer.concat(parts);
  const size = Buffer.alloc(4);
  size.writeUInt32LE(data.length);
  return Buffer.concat([Buffer.from(id), size, data, Buffer.alloc(data.length % 2)]);
}

/** Writes a tiny WAV file of silence, for a test that scans and does not listen. It needs no ffmpeg. */
export function writeSilence(
  path: string,
  { seconds = 100, encoding = 'utf8', ...tags }: Record<string, string | number> = {},
) {
  const format = Buffer.from(Uint16Array.of(1, 1, SAMPLE_RATE, 0, SAMPLE_RATE, 0, 1, 8).buffer);
  const info = Object.entries(tags).map(([name, value]) =>
    chunk(INFO_IDS[name], Buffer.from(`${value}\0`, encoding)),
  );
  const chunks = [
    chunk('fmt ', format),
    chunk('LIST', Buffer.from('INFO'), ...info),
    chunk('data', Buffer.alloc(Number(seconds) * SAMPLE_RATE, 128)),
  ];
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, chunk('RIFF', Buffer.from('WAVE'), ...chunks));
}

/** Everything that a library lists, as its reading by its path. */
export async function readingsOf(library) {
  const readings = {};
  for await (const { items } of library.list(() => {}))
    for (const { path, audio, read } of items) readings[path] = { audio, ...(await read()) };
  return readings;
}
