import { randomBytes, randomUUID } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { checkBackup, restoreBackup, writeBackup } from '../../../src/actions/backup.ts';
import { Dump } from '../../../src/data/backup/dump.ts';
import { migrate } from '../../../src/data/cassandra/migrate.ts';
import { statement } from '../../../src/data/cassandra/statement.ts';
import { localInteractionId, timeUuidOf } from '../../../src/music/ids.ts';
import { EMPTY_QUEUE } from '../../../src/music/queue.ts';
import { withAllFields } from '../../../src/music/tracks/track.ts';
import { parseSettings } from '../../../src/support/settings.ts';
import { freshVariables, ownKeyspace, startApp, useApp } from '../../support/app.ts';
import { csvFile, importFile } from '../../support/catalog.ts';
import {
  BACKUP_FIXTURE,
  expectCommunityWorks,
  fillCommunity,
  readBackup,
  saveBackup,
} from '../../support/hosting/backups.ts';
import { contentsOf, storeFor } from '../../support/keyspace.ts';
import { runProgram, scratchFolder } from '../../support/program.ts';
import { makePlaylist } from '../../support/replies.ts';
import { SONG_ROWS, songsFile } from '../../support/songs.ts';

const app = useApp(ownKeyspace());
const folder = mkdtempSync(join(tmpdir(), 'playlist-bot-test-'));
const file = join(folder, 'backup.jsonl.gz');
const target = freshVariables();
const STRANGER = '900000000000000009';
const inTarget = () => ({ store: storeFor(target), settings: parseSettings(target) });
const targetContents = () => contentsOf(storeFor(target).db, target.CASSANDRA_KEYSPACE);
let waitingGuild;

afterAll(() => rmSync(folder, { recursive: true }));
beforeAll(async () => {
  const { guild } = await fillCommunity(app);
  if (process.env.REWRITE_BACKUP_FIXTURE) {
    await writeBackup(app, file);
    const { header, rows } = readBackup(file);
    saveBackup(BACKUP_FIXTURE, { header, rows: rows.filter((row) => !row.expiresAt) });
  }
  // A server with albums, and work that is under way, fill the remaining tables.
  await importFile(app.discord.guild().member({ admin: true }), songsFile(SONG_ROWS));
  await app.worker.stop();
  const owner = guild.member();
  await makePlaylist(owner, 'Gone', ['Dawn 🌅']);
  await owner.run('playlist delete', { playlist: 'Gone' });
  waitingGuild = app.discord.guild();
  const waiting = csvFile([['Waiting', 'In the queue']]);
  await (await waitingGuild.member({ admin: true }).run('catalog import', { file: waiting })).until(/worker/);
  await app.bot.stop();
  const id = timeUuidOf(localInteractionId());
  await app.store.jobs.leaveNotice({ guildId: guild.id, id }, STRANGER);
  await app.store.traces.beginErasure(STRANGER);
  await app.store.queues.saveQueue('1', EMPTY_QUEUE, Date.now() * 1000);
  const track = withAllFields({ id: randomUUID(), artist: 'A', title: 'B' });
  const edit = { before: null, after: track };
  await app.store.uploads.save({ guildId: '1', id, uploadedBy: null, digest: 'x', bytes: 600_000, edit });
  await app.store.uploads.saveParts(id, 'audio', randomBytes(600_000));
  await app.store.stations.save('1', { id, name: 'FM', address: 'http://radio.test', listedAs: null });
  await app.store.wanted.change('1', () => [{ track, count: 2, request: id }]);
  await app.store.importFiles.saveRejected(id, Buffer.alloc(0));
  await app.store.importFiles.saveUpload(id, 'large', [Buffer.alloc(600_000, '\xff\x00', 'latin1')]);
  await app.store.guilds.setCuratorRole('1', 'a\u2028b\u2029c\n\0\\', Date.now() * 1000);
  await app.store.guilds.setCuratorRole('2', '', Date.now() * 1000);

  await migrate(parseSettings(target));
});

it('writes one private file, whose lines every reader splits alike', async () => {
  expect(await runProgram(['backup', file], app.variables)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Wrote \d+ records/),
  });
  expect(readdirSync(folder)).toEqual(['backup.jsonl.gz']);
  expect(statSync(file).mode & 0o077).toBe(0);
  expect(gunzipSync(readFileSync(file)).toString()).not.toMatch(/[\r\u2028\u2029]/);
});

const rewritten = (change) => (path) => saveBackup(path, change(readBackup(file)));
const withHeader = (fields) => rewritten(({ header, rows }) => ({ header: { ...header, ...fields }, rows }));
const withBytes = (change) => (path) => writeFileSync(path, change(readFileSync(file)));

it.each([
  ['missing', () => {}, /cannot be read as a backup \(ENOENT/],
  ['empty', withBytes(() => ''), /cannot be read as a backup|is no backup/],
  ['a catalogue', withBytes(() => 'artist,track\nA,B\n'), /cannot be read as a backup/],
  ['another gzip file', withBytes(() => gzipSync('artist,track\nA,B\n')), /is no backup/],
  ['cut short', withBytes((bytes) => bytes.subarray(0, -20)), /cannot be read as a backup/],
  [
    'at odds with its checksum',
    withBytes((bytes) => bytes.map((byte, at) => byte ^ Number(at === bytes.length - 6))),
    /incorrect data check/,
  ],
  ['short of a row', rewritten((all) => ({ ...all, count: all.rows.length + 1 })), /damaged or cut short/],
  ['of a newer format', withHeader({ version: 2 }), /newer playlist-bot/],
  ['of a newer schema', withHeader({ migrations: ['999_future.cql'] }), /newer playlist-bot/],
  [
    'of another schema',
    rewritten((all) => ({ ...all, rows: [...all.rows, { table: 'users', values: { shoe_size: 9 } }] })),
    /users\.shoe_size, which this schema lacks/,
  ],
])('refuses a file that is %s, and writes nothing', async (_, write, message) => {
  const path = join(scratchFolder(), 'bad.gz');
  write(path);
  const services = inTarget();
  await expect(checkBackup(path).then((backup) => restoreBackup(services, backup))).rejects.toMatchObject({
    name: 'Refusal',
    message: expect.stringMatching(message),
  });
  expect(await (await Dump.of(services.store.db, target.CASSANDRA_KEYSPACE)).firstTableWithRows()).toBeNull();
});

it('overwrites an earlier backup, and no other file', async () => {
  const [earlier, other] = ['earlier.gz', 'songs.csv'].map((name) => join(scratchFolder(), name));
  saveBackup(earlier, { ...readBackup(file), rows: [] });
  writeFileSync(other, 'artist,track\n');
  const [again, refused] = await Promise.all(
    [earlier, other].map((path) => runProgram(['backup', path], app.variables)),
  );
  expect([again.code, readBackup(earlier).rows.length]).toEqual([0, readBackup(file).rows.length]);
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('exists and is no backup') });
  expect(readFileSync(other, 'utf8')).toBe('artist,track\n');
});

it('refuses to back up a mistyped keyspace, rather than write an empty backup', async () => {
  expect(await runProgram(['backup', 'backup.gz'], freshVariables())).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('nothing to back up'),
  });
});

it('keeps others out of a restore that was cut short, and then restores every table exactly', async () => {
  const services = inTarget();
  const { header, rows } = readBackup(file);
  // A row that was deleted here is newer than its copy in the backup.
  await services.store.db.write(statement('DELETE FROM guilds WHERE guild_id = ?', '1'));
  const broken = join(scratchFolder(), 'broken.gz');
  saveBackup(broken, {
    header,
    rows: [...rows, { table: 'playlist_owners', values: { playlist_id: 'no id' } }],
  });
  await expect(restoreBackup(services, await checkBackup(broken))).rejects.toThrow(/no id/);
  expect(await runProgram(['migrate'], target)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('has not finished'),
  });

  expect(await runProgram(['restore', file], target)).toMatchObject({
    code: 0,
    stdout: `Restored ${rows.length} records into the keyspace ${target.CASSANDRA_KEYSPACE}.\n`,
  });
  const before = await contentsOf(app.store.db, app.settings.CASSANDRA_KEYSPACE);
  const after = await targetContents();
  expect(Object.keys(before.rows).filter((table) => before.rows[table].length === 0)).toEqual([]);
  expect(after.rows).toEqual(before.rows);
  expect(before.expiries.filter(Boolean).length).toBeGreaterThan(20);
  // The seconds that pass between reading a clock and using it, on a busy machine.
  const isNear = (moment, index) => Math.abs(moment - before.expiries[index]) < 15;
  expect(after.expiries.filter((moment, index) => !isNear(moment, index))).toEqual([]);
});

it('refuses a keyspace that has rows, and leaves it as it is', async () => {
  const { rows } = await targetContents();
  expect(await runProgram(['restore', file], target)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('is not empty'),
  });
  expect((await targetContents()).rows).toEqual(rows);
});

it('counts the time since the backup against each TTL', async () => {
  const { db } = storeFor(target);
  const now = Math.floor(Date.now() / 1000);
  const owner_id = randomUUID();
  const blob = (part, expiresAt) => ({
    table: 'blobs',
    values: { owner_id, kind: 'x', part, is_last: true },
    expiresAt,
  });
  await (await Dump.of(db, target.CASSANDRA_KEYSPACE)).load([blob(0, now), blob(1, now + 1000)]);
  const select =
    "SELECT part, TTL(is_last) AS ttl FROM blobs WHERE owner_id = ? AND kind = 'x' AND part IN (0, 1)";
  expect(await db.rows(statement(select, owner_id))).toMatchObject([
    { part: 1, ttl: expect.closeTo(1000, -2) },
  ]);
});

it('runs a bot on the restored data, which also finishes the import that was waiting', async () => {
  const restored = await startApp({ CASSANDRA_KEYSPACE: target.CASSANDRA_KEYSPACE });
  onTestFinished(() => restored.close());
  await expectCommunityWorks(restored);
  await expect.poll(async () => (await restored.store.catalogs.current(waitingGuild.id)).tracks).toBe(1);
});
