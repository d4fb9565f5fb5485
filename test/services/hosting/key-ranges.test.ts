import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import {
  asciiColumn,
  restrictionTo,
  timeUuidColumn,
  uuidColumn,
  wholeRange,
} from '../../../src/data/cassandra/key-ranges.ts';
import { migrate } from '../../../src/data/cassandra/migrate.ts';
import { statement } from '../../../src/data/cassandra/statement.ts';
import { parseSettings } from '../../../src/support/settings.ts';
import { freshVariables } from '../../support/app.ts';
import { storeFor } from '../../support/keyspace.ts';

const variables = freshVariables();
beforeAll(() => migrate(parseSettings(variables)));

it.each([
  ['timeuuid', [timeUuidColumn('a')]],
  ['uuid', [uuidColumn('a')]],
  ['text, uuid', [asciiColumn('a', 3), uuidColumn('b')]],
])('ranges of a key of %s give each row once, in order', async (kinds, key) => {
  const { db } = storeFor(variables);
  const table = `ranges_${kinds.replace(', ', '_')}`;
  const names = key.map(({ name }) => name).join(', ');
  const columns = kinds.split(', ').map((kind, index) => `${key[index].name} ${kind}`);
  await db.client.execute(`CREATE TABLE ${table} (p int, ${columns}, PRIMARY KEY (p, ${names}))`);
  const [, end] = wholeRange(key);
  // Half of them differ only in their last bytes, where the types' orders part ways.
  const anywhere = fc.bigInt(1n, end - 1n);
  const together = fc.bigInt(0n, 2n ** 64n - 1n).map((low) => end / 16n + low);
  const points = (seed) => fc.sample(fc.oneof(anywhere, together), { seed, numRuns: 60, unbiased: true });
  const insert = `INSERT INTO ${table} (p, ${names}) VALUES (0, ${key.map(() => '?')})`;
  await db.unloggedBatch(
    points(1).map((point) => statement(insert, ...restrictionTo(key, [point, end]).params)),
  );

  const read = ({ cql, params }) =>
    db.rows(statement(`SELECT ${names} FROM ${table} WHERE p = 0${cql}`, ...params));
  const cuts = [0n, ...points(1).slice(0, 10), ...points(2), end].sort((a, b) => (a < b ? -1 : 1));
  const parts = await Promise.all(
    cuts.slice(1).map((high, at) => read(restrictionTo(key, [cuts[at], high]))),
  );
  const whole = await read(restrictionTo(key, wholeRange(key)));
  expect(whole).toHaveLength(60);
  expect(JSON.stringify(parts.flat())).toBe(JSON.stringify(whole));
});
