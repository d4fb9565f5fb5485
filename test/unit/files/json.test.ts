import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { jsonAttachments } from '../../../src/files/attachments.ts';
import { jsonChunks } from '../../../src/files/write-json.ts';

async function* oneByOne(items) {
  yield* items;
}

it('writes what JSON.stringify does, with an async iterable as an array', async () => {
  const agrees = async (value, items) => {
    const fixed = { value, at: new Date(0), missing: undefined };
    const text = String(await buffer(jsonChunks({ ...fixed, items: oneByOne(items) })));
    expect(text).toBe(JSON.stringify({ ...fixed, items }, null, 1));
  };
  await fc.assert(fc.asyncProperty(fc.jsonValue(), fc.array(fc.jsonValue()), agrees), {
    seed: 10,
    numRuns: 200,
  });
});

it('sends the first part of a large file before the rest is read, and the parts join to the whole', async () => {
  const items = Array.from({ length: 40_000 }, (_, n) => ({ n, square: (n * n).toString(36) }));
  let read = 0;
  async function* counted() {
    for (const item of items) yield ++read && item;
  }
  const parts = [];
  for await (const { data } of jsonAttachments('account.json', { items: counted() }, 30_000)) {
    if (parts.length === 0) expect(read).toBeLessThan(items.length / 4);
    expect(data.length).toBeLessThanOrEqual(30_000);
    parts.push(...Object.values(unzipSync(data)));
  }
  expect(JSON.parse(Buffer.concat(parts))).toEqual({ items });
});
