import { createRequire } from 'node:module';
import { Encoder, ExecutionOptions, types } from 'cassandra-driver';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { PackedRows } from '../../src/data/packed-rows.ts';

const { BatchRequest } = createRequire(import.meta.url)('cassandra-driver/lib/requests');
const { blob, text, int } = types.dataTypes;
const prepared = {
  queryId: Buffer.alloc(16, 7),
  meta: { columns: [blob, text, int].map((code) => ({ type: { code } })) },
};
const options = Object.assign(new ExecutionOptions(), {
  getConsistency: () => 6,
  getOrGenerateTimestamp: () => types.Long.fromNumber(5),
});

const frameOf = (rows) =>
  new BatchRequest(
    rows.map((params) => ({ ...prepared, params })),
    options,
  ).write(new Encoder(4, { encoding: {} }), 1);

it('packs rows into the very frame that the driver would make of them', () => {
  const row = fc.tuple(
    fc.uint8Array({ maxLength: 900, size: 'max' }).map((bytes) => Buffer.from(bytes)),
    fc.string({ unit: 'binary' }),
    fc.integer(),
  );
  const property = fc.property(row, fc.array(row, { maxLength: 30 }), (first, others) => {
    const expected = frameOf([...others, [...first]]);
    const packed = new PackedRows({ query: '', params: first });
    for (const values of others) packed.add(values);
    // Twice, as for a retry.
    expect([frameOf([first]).equals(expected), frameOf([first]).equals(expected)]).toEqual([true, true]);
  });
  fc.assert(property, { seed: 15 });
});
