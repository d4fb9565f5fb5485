import { expect, onTestFinished } from 'vitest';
import { statement } from '../../../src/data/cassandra/statement.ts';
import { ALL_BUCKETS } from '../../../src/data/catalog/track-rows.ts';
import { DATACENTER } from '../../../src/local/cassandra.ts';
import { csvFile, ENDED, expectConsistent, importFile, serverWith } from '../catalog.ts';
import { startProgram } from '../program.ts';
import { startCqlProxy } from './cql-proxy.ts';

export const OUTAGE = /database is not answering.*may still have gone through/s;

export const proxyFor = (app) => startCqlProxy(app.variables.CASSANDRA_CONTACT_POINTS.split(',')[0]);

/** Puts a proxy between Cassandra and the app's `Bot` or `Worker`, until the test ends. */
export async function behindProxy(app, role) {
  const proxy = await proxyFor(app);
  await app[`restart${role}`](proxy.variables);
  onTestFinished(() => {
    proxy.release();
    return app[`restart${role}`]();
  });
  return proxy;
}

/** Stops the app's `Bot` or `Worker` until the test ends, so that a process can take its place. */
export async function without(app, role) {
  await app[role.toLowerCase()].stop();
  onTestFinished(() => app[`restart${role}`]());
}

/** Runs `bot` or `worker` as a process, and waits until it is ready. */
export async function startRole(app, role, variables = {}) {
  const program = startProgram([role], { ...app.variables, ...variables });
  await program.until(/is ready/);
  return program;
}

/** The variables that give a process a clock this far ahead of the true one, or behind it. */
export const skewedClock = (ms) => ({
  NODE_OPTIONS: `--import=${new URL('./skewed-clock.js', import.meta.url)}`,
  CLOCK_SKEW_MS: String(ms),
});

export const upload = (admin, rows, options = {}) =>
  admin.run('catalog import', { file: csvFile(rows), ...options });

export const latestImport = async ({ store }, guild) => (await store.jobs.history(guild.id, 1))[0];

export const pendingChange = async ({ store }, guild) => (await store.catalogs.state(guild.id)).pending;

/** Rows in the three track tables that carry the change's write time. */
async function rowsWrittenBy({ db }, { after: { catalogId, version } }) {
  const read = (table, key, value) =>
    db.rows(
      statement(
        `SELECT WRITETIME(details) AS "at" FROM ${table} WHERE catalog_id = ? AND ${key} = ?`,
        catalogId,
        value,
      ),
    );
  const genres = await db.rows(statement('SELECT DISTINCT catalog_id, genre_id FROM track_by_genre'));
  const partitions = await Promise.all([
    ...ALL_BUCKETS.flatMap((n) => [read('track_by_id', 'bucket', n), read('track_by_artist', 'bucket', n)]),
    ...genres
      .filter((row) => String(row.catalog_id) === catalogId)
      .map((row) => read('track_by_genre', 'genre_id', row.genre_id)),
  ]);
  return partitions.flat().filter(({ at }) => Number(at) === version).length;
}

/** Shows from what is stored that a change of this many tracks is announced, begun and not finished. */
export async function expectHalfWritten(app, guild, { inPlace, tracks }) {
  const pending = await pendingChange(app, guild);
  expect(pending).toMatchObject({ inPlace });
  await expect.poll(() => rowsWrittenBy(app.store, pending)).toBeGreaterThan(0);
  expect(await rowsWrittenBy(app.store, pending)).toBeLessThan(tracks * 3);
}

/** The tracks, totals and latest result of a server, after comparing its tables. */
export async function outcomeIn(app, guild) {
  const { tracks, artists, genres } = await app.store.catalogs.current(guild.id);
  return {
    result: (await latestImport(app, guild)).result,
    totals: { tracks, artists, genres },
    // As text, which compares far quicker than objects.
    tracks: (await expectConsistent(app.store, guild.id)).map((track) => JSON.stringify(track)),
  };
}

/** What importing `rows` over `before` gives when nothing goes wrong. */
export async function cleanRun(app, before, rows, options = {}) {
  const { guild, admin } = await serverWith(app, before);
  await importFile(admin, csvFile(rows), options, 240_000);
  return outcomeIn(app, guild);
}

export const untilEnded = (reply, timeout = 60_000) => reply.until(ENDED, { timeout });

/** Spares a quick test the wait for a lease that could not be released. */
export const expireLease = ({ store }, guild) =>
  store.db.transaction(statement('DELETE FROM leases WHERE name = ? IF EXISTS', `catalog ${guild.id}`));

export const untilLogged = (app, text) =>
  expect.poll(() => app.logs.map(({ msg }) => msg).join('\n')).toContain(text);

/** Blanks what the environment may say of its own cluster, for one that a test starts. */
export const OWN_CASSANDRA = {
  CASSANDRA_DATACENTER: DATACENTER,
  CASSANDRA_REPLICATION_FACTOR: '',
  CASSANDRA_USERNAME: '',
  CASSANDRA_PASSWORD: '',
  CASSANDRA_TLS: '',
  CASSANDRA_TLS_CA_FILE: '',
};
