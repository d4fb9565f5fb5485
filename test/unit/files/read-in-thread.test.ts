import { expect, test } from 'vitest';
import { readInThread } from '../../../src/files/read-in-thread.ts';
import { ColumnsUnclear } from '../../../src/files/types.ts';
import { Refusal } from '../../../src/support/errors.ts';
import { limits, numbered } from './reading.ts';

const inThread = (text, maxRows = 10_000) => readInThread(Buffer.from(text), { limits, maxRows });

test.each([
  [101, 101],
  [5001, 5001],
  [12_000, 10_001],
])('of %i rows, %i are read, in order', async (count, expected) => {
  const { rows } = await inThread(numbered(count, (n) => `Owls - Song ${n}\n`).join(''));
  expect(rows.map((row) => row.track.title)).toEqual(numbered(expected, (n) => `Song ${n}`));
});

test('a flood of rejected rows is counted, and hides no track after it', async () => {
  const { rows, unlistedRejections } = await inThread(
    `artist,title\n${'Owls,\n'.repeat(10_500)}Larks,Dawn\n`,
  );
  expect([rows.length, unlistedRejections, rows.at(-1).track.title]).toEqual([10_001, 500, 'Dawn']);
});

test('refusals keep their kind, and unclear columns their layout', async () => {
  const [empty, unclear] = await Promise.all(
    ['', '1|Night|Owls\n'].map((text) => inThread(text).catch((error) => error)),
  );
  expect(empty).toBeInstanceOf(Refusal);
  expect(empty.message).toContain('empty');
  expect(unclear).toBeInstanceOf(ColumnsUnclear);
  expect(unclear.layout.sample).toEqual([['1', 'Night', 'Owls']]);
});
