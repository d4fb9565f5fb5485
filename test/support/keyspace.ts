import { onTestFinished } from 'vitest';
import { tablesOf } from '../../src/data/cassandra/schema.ts';
import { statement } from '../../src/data/cassandra/statement.ts';
import { openStore } from '../../src/data/store.ts';
import { parseSettings } from '../../src/support/settings.ts';
import { DAY_MS, DAY_SECONDS } from '../../src/support/time.ts';

const BOOKKEEPING = ['leases', 'playlist_stamps', 'schema_migrations', 'write_clock'];

/** The repositories of the keyspace that these variables name, until the test ends. */
export function storeFor(variables) {
  const store = openStore(parseSettings(variables));
  onTestFinished(() => store.db.close());
  return store;
}

/** A field that a track's details leave out is the same as one that is null. */
const withoutNullDetails = (key, value) =>
  key === 'details' && value
    ? Object.fromEntries(Object.entries(value).filter(([, field]) => field !== null))
    : value;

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
    rows[table] = JSON.parse(JSON.stringify(found, withoutNullDetails));
    const expiring = cells.filter(({ type }) => !/^(set|map|list)</.test(type));
    for (const ttls of expiring.length > 0 ? await select(expiring.map(({ name }) => `TTL(${name})`)) : []) {
      expiries.push(...Object.values(ttls).map((ttl) => ttl && Date.now() / 1000 + ttl));
    }
  }
  return { rows, expiries };
}

/** Asks Cassandra for its tables, so that one added later is scanned too. */
export async function placesHolding(app, id) {
  const places = [];
  for (const table of (await tablesOf(app.store.db, app.settings.CASSANDRA_KEYSPACE)).keys()) {
    const cells = (await app.store.db.rows(statement(`SELECT * FROM ${table}`))).flatMap((row) =>
      row.values(),
    );
    if (cells.some((cell) => (Buffer.isBuffer(cell) ? cell.toString() : JSON.stringify(cell)).includes(id)))
      places.push(table);
  }
  const { redis } = app.bot.queue;
  for (const key of await redis.keys(`${app.settings.CASSANDRA_KEYSPACE}:*`)) {
    if ((await redis.type(key)) === 'hash' && JSON.stringify(await redis.hgetall(key)).includes(id))
      places.push(key);
  }
  return places.sort();
}

/** Makes a server's catalogue changes this much older by Cassandra's clock, which is what counts their TTL down. */
export async function ageChanges({ db }, guildId, days) {
  const select = 'SELECT version, change, TTL(change) AS ttl FROM catalog_changes WHERE guild_id = ?';
  const update = 'UPDATE catalog_changes USING TTL ? SET change = ? WHERE guild_id = ? AND version = ?';
  for (const { version, change, ttl } of await db.rows(statement(select, guildId)))
    await db.write(statement(update, Math.round(ttl - days * DAY_SECONDS), change, guildId, version));
}

export const removedAgo = ({ db }, guildId, days) =>
  db.write(
    statement(
      'UPDATE guilds SET removed_at = ? WHERE guild_id = ?',
      new Date(Date.now() - days * DAY_MS),
      guildId,
    ),
  );
