import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, onTestFinished } from 'vitest';
import { Dump } from '../../../src/data/backup/dump.ts';
import { migrate } from '../../../src/data/cassandra/migrate.ts';
import { readMigrations } from '../../../src/data/cassandra/migration-files.ts';
import { requestRebuilds } from '../../../src/jobs/request-rebuilds.ts';
import { jsonLine } from '../../../src/support/json-line.ts';
import { packagePath } from '../../../src/support/package.ts';
import { parseSettings } from '../../../src/support/settings.ts';
import { freshVariables, startApp } from '../app.ts';
import { csvFile, expectConsistent, importFile } from '../catalog.ts';
import { storeFor } from '../keyspace.ts';
import { makePlaylist, rowsOf, titlesIn } from '../replies.ts';

export const BACKUP_FIXTURE = packagePath('test/fixtures/backup-1.jsonl.gz');

export function readBackup(path) {
  const lines = gunzipSync(readFileSync(path)).toString().trimEnd().split('\n');
  const [header, ...rows] = lines.slice(0, -1).map((line) => JSON.parse(line));
  return { header, rows };
}

export function saveBackup(path, { header, rows, count = rows.length }) {
  const lines = [header, ...rows, { rows: count }].map(jsonLine);
  writeFileSync(path, gzipSync(lines.join('')));
  return path;
}

/** What a worker's process does by itself. */
export const rebuildOutdated = (app) =>
  requestRebuilds(app.store, app.bot.queue, new AbortController().signal);

/** A fixture's rows, as if it had just been written. */
export function unexpiredRows(fixture) {
  const { header, rows } = readBackup(packagePath(`test/fixtures/${fixture}`));
  const age = Math.round((Date.now() - Date.parse(header.madeAt)) / 1000);
  return rows.map((row) => (row.expiresAt ? { ...row, expiresAt: row.expiresAt + age } : row));
}

/** Loads a fixture into the first release's schema, and starts today's app on it. */
export async function startOnFirstRelease(fixture) {
  const variables = freshVariables();
  await migrate(parseSettings(variables), readMigrations().slice(0, 4));
  await (await Dump.of(storeFor(variables).db, variables.CASSANDRA_KEYSPACE)).load(unexpiredRows(fixture));
  const app = await startApp({ CASSANDRA_KEYSPACE: variables.CASSANDRA_KEYSPACE });
  onTestFinished(() => app.close());
  return app;
}

const TRACKS = [
  ['Ärger', 'Yes, "No"', 'Rock', 225],
  ['The Owls', 'Años 夜', 'Folk', 61],
  ['The Owls', 'Dawn 🌅', '', ''],
];

/** The same ids in every run, so that a backup from any of them can be checked. */
export function communityOf({ discord }) {
  const guild = discord.guild({ id: '900000000000000001' });
  return {
    guild,
    admin: guild.member({ id: '900000000000000002', name: 'Admin', admin: true }),
    ann: guild.member({ id: '900000000000000003', name: 'Ann' }),
    bob: guild.member({ id: '900000000000000004', name: 'Bob' }),
  };
}

/** Gives the app a made-up server with a catalogue, a shared playlist and a star. */
export async function fillCommunity(app) {
  const community = communityOf(app);
  const { admin, ann, bob } = community;
  expect((await importFile(admin, csvFile([...TRACKS, ['No title', '']]))).text).toContain(': done.');
  await makePlaylist(ann, "Ann's mix", ['Años 夜', 'Yes, "No"', 'Años 夜']);
  await ann.run('playlist share', { playlist: "Ann's mix", access: 'edit' });
  await bob.run('playlist add', { playlist: "Ann's mix", track: 'Dawn 🌅' });
  await bob.run('star', { track: 'Años 夜' });
  await ann.run('stats');
  return community;
}

/** Reads, through the bot, what `fillCommunity` left that never expires. Then it changes both kinds of data. */
export async function expectCommunityWorks(app) {
  const { guild, admin, ann, bob } = communityOf(app);
  const mix = ['Años 夜', 'Yes, "No"', 'Años 夜', 'Dawn 🌅'];
  expect(rowsOf(await bob.run('artists', { letter: 'O' }))).toEqual(['The Owls']);
  expect(rowsOf(await bob.run('tracks genre', { genre: 'Rock' }))).toEqual(['Yes, "No"']);
  expect(await titlesIn(bob, "Ann's mix")).toEqual(mix);
  expect((await ann.run('register')).text).toMatch(/already/);

  expect((await importFile(admin, csvFile([...TRACKS, ['Zed', 'Later']]))).text).toMatch(
    /1 added.*3 unchanged/s,
  );
  await ann.run('playlist add', { playlist: "Ann's mix", track: 'Later' });
  await ann.run('playlist remove', { playlist: "Ann's mix", entry: '1' });
  expect(await titlesIn(ann, "Ann's mix")).toEqual([...mix.slice(1), 'Later']);
  await rebuildOutdated(app);
  expect(await expectConsistent(app.store, guild.id)).toHaveLength(4);
  return { guild, admin, ann, bob };
}
