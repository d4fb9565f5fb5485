import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readMigrations } from '../../../src/data/cassandra/migration-files.ts';
import { packagePath } from '../../../src/support/package.ts';

it('has the migrations as they were released, since a changed one stops every existing bot', () => {
  const pinned = readFileSync(packagePath('test/fixtures/migrations.sha256'), 'utf8').trim().split(/\r?\n/);
  expect(
    readMigrations().map(({ checksum, name }) => `${checksum}  ${name}`),
    'see test/fixtures/README.md',
  ).toEqual(pinned);
});
