import { onTestFinished } from 'vitest';
import { statement } from '../../src/data/database.ts';
import { tablesOf } from '../../src/data/schema.ts';
import { openStore } from '../../src/data/store.ts';
import { parseSettings } from '../../src/support/settings.ts';

const BOOKKEEPING = ['leases', 'schema_migrations'];

/** The repositories of the keyspace that these variables name, until the test ends. */
export function storeFor(variables) {
  const store = openStore(parseSettings(variables));
  onTestFinished(() => store.db.close());
  return store;
}

/** Every row of every table, by table, with each cell's write time; and the same cells' moments of expiry. */
export async function contentsOf(db, keyspace) {
  const rows = {};
  const expiries = [];
  for (const [table, columns] of await tablesOf(db, keyspace)) {
    if (BOOKKEEPING.includes(table)) continue;
    const cells = columns.filter(({ kind, type }) => kind === 'regular' && type !== 'counter');
    const select = async (selectors) =>
      (await db.rows(statement(`SELECT ${selectors.join(', ')} FROM ${table}`))).map((row) => ({ ...row }));
    const found = await select([
      ...columns.map(({ name }) => name),
      ...cells.map(({ name }) => `MAXWRITETIME(${name})`),
    ]);
    rows[table] = JSON.parse(JSON.stringify(found));
    const expiring = cells.filter(({ type }) => !/^(set|map|list)</.test(type));
    for (const ttls of expiring.length > 0 ? await select(expiring.map(({ name }) => `TTL(${name})`)) : []) {
      expiries.push(...Object.values(ttls).map((ttl) => ttl && Date.now() / 1000 + ttl));
    }
  }
  return { rows, expiries };
}
