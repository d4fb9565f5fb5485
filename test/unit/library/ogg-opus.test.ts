import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { parseBuffer } from 'music-metadata';
import { expect, it } from 'vitest';
import { NotPlainOpus, opusFrames } from '../../../src/library/ogg-opus.ts';
import { packagePath } from '../../../src/support/package.ts';

const music = packagePath('data/music');
const pieces = readdirSync(music, { recursive: true })
  .filter((path) => path.endsWith('.opus'))
  .map((path) => readFileSync(join(music, path)));

async function framesOf(bytes, chunkSize = bytes.length) {
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkSize) }, (_, at) =>
    bytes.subarray(at * chunkSize, (at + 1) * chunkSize),
  );
  const frames = [];
  for await (const page of opusFrames(chunks)) frames.push(...page);
  return frames;
}

it('reads each of the shipped pieces whole, in chunks of any size', async () => {
  expect(pieces.length).toBeGreaterThan(3);
  for (const piece of pieces) {
    const frames = await framesOf(piece);
    expect(frames.length / 50).toBeCloseTo(
      (await parseBuffer(piece, undefined, { duration: true })).format.duration,
      1,
    );
    expect(Buffer.concat(await framesOf(piece, 777)).equals(Buffer.concat(frames))).toBe(true);
  }
});

it('leaves a file with an output gain to ffmpeg', async () => {
  const louder = Buffer.from(pieces[0]);
  louder.writeInt16LE(256, louder.indexOf('OpusHead') + 16);
  await expect(framesOf(louder)).rejects.toThrow(NotPlainOpus);
});

it('gives frames or declines, whatever the damage', async () => {
  const start = pieces[0].subarray(0, 60_000);
  const damage = fc.array(fc.tuple(fc.oneof(fc.nat(120), fc.nat(start.length - 1)), fc.nat(255)), {
    maxLength: 20,
  });
  const property = fc.asyncProperty(damage, fc.nat(start.length), async (changes, length) => {
    const bytes = Buffer.from(start);
    for (const [at, value] of changes) bytes[at] = value;
    const outcome = await framesOf(bytes.subarray(0, length + 1), 4096).catch((error) => error);
    expect(Array.isArray(outcome) || outcome instanceof NotPlainOpus, String(outcome?.stack)).toBe(true);
  });
  await fc.assert(property, { seed: 13 });
});
