import { randomUUID } from 'node:crypto';
import { mkdirSync, mkdtempSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { loadSamples } from '../../../src/cli/shared/samples.ts';
import { statement } from '../../../src/data/cassandra/statement.ts';
import { Attempt } from '../../../src/jobs/attempt.ts';
import { LargeSlot, SlotTaken } from '../../../src/jobs/large-slot.ts';
import { readLibrary } from '../../../src/jobs/scan/read-library.ts';
import { PLAYGROUND_GUILD_ID } from '../../../src/music/ids.ts';
import { packagePath } from '../../../src/support/package.ts';
import { useApp } from '../../support/app.ts';
import { csvFile, ENDED, expectConsistent, importFile } from '../../support/catalog.ts';
import { without } from '../../support/hosting/faults.ts';
import { onCall } from '../../support/playback/disk-calls.ts';
import { writeSilence } from '../../support/playback/music-folder.ts';
import { mockSubsonic, PASSWORD_FORMS, startSupysonic } from '../../support/playback/subsonic.ts';
import { runProgram } from '../../support/program.ts';
import { lacks, supysonic } from '../../support/programs.ts';
import { formOf, makePlaylist } from '../../support/replies.ts';

const MUSIC_DIR = mkdtempSync(join(tmpdir(), 'playlist-bot-test-'));
const guildIds = Array.from({ length: 20 }, (_, index) => `13000000000000001${10 + index}`);
const app = useApp({ MUSIC_DIR, LIBRARY_GUILDS: guildIds.join() });

const at = (path) => join(MUSIC_DIR, path);
const removeFolder = () => rmSync(MUSIC_DIR, { recursive: true, force: true });
beforeEach(removeFolder);
afterAll(removeFolder);

const write = (path, title, more = {}) => writeSilence(at(path), { artist: 'Nora Vale', title, ...more });

function listedServer() {
  const guild = app.discord.guild({ id: guildIds.pop() });
  const admin = guild.member({ admin: true });
  const tracks = () => expectConsistent(app.store, guild.id);
  return {
    guild,
    admin,
    tracks,
    scan: async (options = {}) => (await admin.run('catalog scan', options)).until(ENDED),
    audio: async () => Object.fromEntries((await tracks()).map(({ title, audio }) => [title, audio])),
    version: async () => (await app.store.catalogs.current(guild.id)).version,
  };
}

const denied = () => Promise.reject(Object.assign(new Error('denied'), { code: 'EACCES', syscall: 'open' }));

describe('/catalog scan', () => {
  it('previews, imports by tags or by path, lists a damaged file, and is undone', async () => {
    const { admin, scan, tracks, version } = listedServer();
    write('a.wav', '**Tide** @everyone', { album: 'Shorelines', genre: 'Folk', seconds: 201 });
    writeSilence(at('Ida Brook/Lamps/02 Salt Lamp.wav'));
    writeFileSync(at('=broken.mp3'), 'no sound');
    const reply = await scan({ preview: true });
    expect(reply.text).toContain('3 files: 2 added, 0 updated, 0 unchanged, 0 repeated, 1 rejected');
    expect([reply.text.includes('**Tide** @everyone'), await version()]).toEqual([true, 0]);

    const done = await (await reply.click('Import')).until(/Scan of the library: done/);
    expect(parse(done.files[0].data, { bom: true, columns: true })).toMatchObject([
      { reason: expect.stringContaining('damaged'), row: "'=broken.mp3" },
    ]);
    expect(await tracks()).toMatchObject([
      { artist: 'Nora Vale', album: 'Shorelines', genres: ['Folk'], seconds: 201, audio: 'file:a.wav' },
      { artist: 'Ida Brook', title: 'Salt Lamp', album: 'Lamps', trackNumber: 2 },
    ]);
    expect((await admin.run('catalog history')).text).toMatch(
      /Scan of the library\n2 added.*Preview of a scan/s,
    );
    await (await done.click('Undo')).until(/Undone/);
    expect(await tracks()).toEqual([]);
  });

  it('reads again only the files whose size or time changed', async () => {
    const { scan, version } = listedServer();
    for (let n = 100; n < 400; n++) write(`${n}.wav`, `Song ${n}`, { seconds: 1 });
    expect((await scan()).text).toContain('300 read, 0 known');
    const first = await version();
    const { size, mtime } = statSync(at('399.wav'));
    writeFileSync(at('399.wav'), Buffer.alloc(size));
    utimesSync(at('399.wav'), mtime, mtime);
    expect((await scan()).text).toMatch(/300 unchanged.*0 read, 300 known/s);
    expect(await version()).toBe(first);

    write('000.wav', 'First');
    write('200.wav', 'Song 200', { seconds: 1, genre: 'Jazz' });
    rmSync(at('150.wav'));
    expect((await scan()).text).toMatch(/1 added, 1 updated, 298 unchanged.*2 read, 298 known/s);
  });

  it('follows files that moved, were tagged anew or went, and stays with one of two copies', async () => {
    const { scan, tracks, audio } = listedServer();
    for (const title of ['Moved', 'Mispelt', 'Gone', 'Twice', 'Swapped']) write(`${title}.wav`, title);
    await scan();
    const { id } = (await tracks()).find(({ title }) => title === 'Mispelt');
    renameSync(at('Moved.wav'), at('Elsewhere.wav'));
    rmSync(at('Gone.wav'));
    write('Mispelt.wav', 'Misspelt');
    write('Copy.wav', 'Twice');
    write('Swapped.wav', 'Another', { seconds: 50 });
    expect((await scan()).text).toMatch(
      /1 added, 2 updated, 1 unchanged, 1 repeated.*2 tracks no longer in the library/s,
    );
    const kept = {
      Moved: 'file:Elsewhere.wav',
      Misspelt: 'file:Mispelt.wav',
      Twice: 'file:Twice.wav',
      Another: 'file:Swapped.wav',
    };
    expect(await audio()).toEqual({ ...kept, Gone: null, Swapped: null });
    expect(await tracks()).toContainEqual(expect.objectContaining({ id, title: 'Misspelt' }));

    expect((await scan({ mode: 'replace' })).text).toMatch(
      /4 unchanged.*2 tracks not in the library: removed/s,
    );
    expect(await audio()).toEqual(kept);
  });

  it("gives a CSV's tracks their audio, and no twin", async () => {
    const { admin, scan, tracks, audio } = listedServer();
    const rows = [
      ['NORA VALE', 'glass tide', '', 103],
      ['Nora Vale feat. Ben', 'Café - 2011 Remaster', 'Shorelines', 99],
      ['Ida Brook', 'Salt Lamp', '', 225, 'tutorial/song1.wav'],
      ['Nora Vale', 'Tin Kite (Live)', '', 100],
    ].map((row) => [randomUUID(), ...row]);
    await importFile(admin, csvFile(rows, ['track_id', 'artist', 'track', 'album', 'seconds', 'music_file']));
    for (const title of ['Glass Tide', 'Cafe', 'Tin Kite'])
      write(`${title}.wav`, title, { album: 'Shorelines' });
    writeSilence(at('tutorial/song1.wav'));
    expect((await scan()).text).toContain('1 added, 3 updated');
    expect(await audio()).toEqual({
      'Glass Tide': 'file:Glass Tide.wav',
      Cafe: 'file:Cafe.wav',
      'Salt Lamp': 'file:tutorial/song1.wav',
      'Tin Kite': 'file:Tin Kite.wav',
      'Tin Kite (Live)': null,
    });
    expect((await tracks()).map(({ id }) => id)).toEqual(expect.arrayContaining(rows.map(([id]) => id)));
    expect((await scan()).text).toContain('0 added, 0 updated, 4 unchanged');
  });

  it('keeps audio through edits and imports, takes it from no file, and exports it to none', async () => {
    const { admin, scan, audio } = listedServer();
    write('hidden-place/a.wav', 'Tide');
    await scan();
    const rows = ['Tide', 'Kite'].map((title) => ['Nora Vale', title, 'Jazz', 'file:b.wav']);
    for (const mode of ['merge', 'replace'])
      await importFile(admin, csvFile(rows, ['artist', 'title', 'genre', 'audio']), { mode });
    const form = await formOf(admin.run('catalog edit', { track: 'Tide' }));
    await form.submit({ genre: 'Pop' });
    expect(await audio()).toEqual({ Tide: 'file:hidden-place/a.wav', Kite: null });

    await makePlaylist(admin, 'Mine', ['Tide']);
    for (const [command, options] of [
      ['catalog export'],
      ['playlist export', { playlist: 'Mine' }],
      ['account export'],
    ]) {
      const text = String((await admin.run(command, options)).files[0].data);
      expect([text.includes('Tide'), /hidden-place|,audio|"audio":/.test(text)], command).toEqual([
        true,
        false,
      ]);
    }
  });

  it('changes nothing for a folder that is missing, empty or partly unreadable, even in a replace', async () => {
    const { scan, audio, version } = listedServer();
    write('shut/in/a.wav', 'Tide');
    write('b.wav', 'Kite');
    write('c.wav', 'Lamp');
    await scan();
    const [before, first] = [await audio(), await version()];
    write('b.wav', 'Kite', { seconds: 101 });
    const restores = [onCall('readdir', 'shut/', denied), onCall('open', 'b.wav', denied)];
    for (const mode of ['merge', 'replace'])
      expect((await scan({ mode })).text).toMatch(/1 unchanged, 0 repeated, 2 rejected.*could not be read/s);
    expect(await version()).toBe(first);
    rmSync(at('c.wav'));
    write('d.wav', 'Tram');
    await scan({ mode: 'replace' });
    expect(await audio()).toEqual({ Tide: before.Tide, Kite: before.Kite, Tram: 'file:d.wav' });
    for (const restore of restores) restore();
    expect((await scan()).text).toContain('1 updated, 2 unchanged');

    const last = await version();
    removeFolder();
    expect((await scan({ mode: 'replace' })).text).toMatch(/failed.*music folder is missing/s);
    mkdirSync(MUSIC_DIR);
    expect((await scan({ mode: 'replace' })).text).toMatch(/failed.*holds no music/s);
    writeFileSync(at('a.flac'), 'no sound');
    expect((await scan({ mode: 'replace' })).text).toMatch(/failed.*a\.flac: damaged/s);
    expect(await version()).toBe(last);
  });

  it('can be cancelled while it reads, and the next scan goes on from there', async () => {
    const { admin, scan, version } = listedServer();
    for (let n = 100; n < 700; n++) write(`${n}.wav`, `Song ${n}`, { seconds: 2 });
    const restore = onCall('open', '400.wav', async () => {
      await admin.run('catalog cancel');
      await sleep(1200);
    });
    expect((await scan()).text).toContain('Scan of the library: cancelled');
    expect(await version()).toBe(0);
    restore();
    expect((await scan()).text).toMatch(/600 added.* (250|500|600) known/s);
  });

  it("waits for the worker's large slot before it reads a large library", async () => {
    const slot = new LargeSlot();
    slot.claim('another job', Number.POSITIVE_INFINITY);
    const attempt = new Attempt(
      { id: 'scan', attempts: 0 },
      app.store.jobs,
      new AbortController().signal,
      slot,
    );
    const scanning = (files) =>
      readLibrary(
        { collections: [{ name: 'folder', place: '', list: (onFound) => onFound(files) ?? [] }] },
        { store: app.store, settings: app.settings, attempt },
      );
    await expect(scanning(1000)).rejects.toThrow('holds no music');
    await expect(scanning(30_000)).rejects.toThrow(SlotTaken);
  });

  it('is refused to a member, in a server that is not listed, and without a library', async () => {
    const { guild, admin, scan } = listedServer();
    write('a.wav', 'Tide');
    const preview = await scan({ preview: true });
    expect((await guild.member().run('catalog scan')).text).toContain('Manage Server');
    const unlisted = app.discord.guild();
    expect((await unlisted.member({ admin: true }).run('catalog scan')).text).toContain(
      `${unlisted.id}, to LIBRARY_GUILDS`,
    );

    onTestFinished(() => Promise.all([app.restartBot(), app.restartWorker()]));
    await app.restartWorker({ LIBRARY_GUILDS: '' });
    expect((await scan()).text).toMatch(/failed.*LIBRARY_GUILDS/s);
    await app.restartBot({ MUSIC_DIR: '' });
    expect((await admin.run('catalog scan')).text).toContain('no music library');
    expect((await preview.click('Import')).text).toContain('no music library');
  });
});

it("scans the sample music once into an older playground, but not the host's own music", async () => {
  const start = (folder) =>
    loadSamples(
      { store: app.store, settings: { ...app.settings, MUSIC_DIR: folder } },
      app.bot.queue,
      new AbortController().signal,
    );
  const kinds = async () => (await app.store.jobs.history(PLAYGROUND_GUILD_ID)).map(({ task }) => task.kind);
  write('a.wav', 'Tide');
  await start(MUSIC_DIR);
  expect(await kinds()).toEqual(['merge']);
  await start(packagePath('data/music'));
  expect(await kinds()).toEqual(['scan', 'merge']);
  // As when the history has expired.
  await expect.poll(() => app.store.jobs.allOpen()).toEqual([]);
  await app.store.jobs.ends.forgetGuild(PLAYGROUND_GUILD_ID);
  await start(packagePath('data/music'));
  expect(await kinds()).toEqual([]);
});

it('corrects what an earlier reading got wrong, and keeps ids', async () => {
  const { admin, scan, tracks } = listedServer();
  // As the earlier reader named them.
  const earlier = [
    ['Áåëàÿ íî÷ü', 'Äîì ó ìîðÿ', '', 'ru.wav'],
    ['Jazz', 'Dawn', 'Ida Lark - Skies', 'Jazz/Ida Lark - Skies/01 Dawn.wav'],
    ['Nora Vale', 'Prelude', 'Long', 'Long/CD1/1.wav'],
    ['Ida feat. Tom', 'Duet', 'Solo', 'duet.wav', 'Ida; Tom'],
  ];
  await importFile(admin, csvFile(earlier, ['artist', 'track', 'album', 'music_file', 'album artist']));
  const before = Object.fromEntries((await tracks()).map(({ musicFile, id }) => [musicFile, id]));
  write('ru.wav', 'Äîì ó ìîðÿ', { artist: 'Áåëàÿ íî÷ü', encoding: 'latin1' });
  writeSilence(at(earlier[1][3]));
  write('duet.wav', 'Duet', { artist: 'Ida feat. Tom', album: 'Solo' });
  for (const disc of [1, 2]) write(`Long/CD${disc}/1.wav`, 'Prelude', { album: 'Long', track: 1 });
  writeFileSync(at('Long/long.cue'), 'FILE');
  expect((await scan()).text).toMatch(/1 added, 4 updated.*Cue sheets are not used/s);
  const after = Object.fromEntries((await tracks()).map((track) => [track.audio.slice(5), track]));
  expect(after).toMatchObject({
    'ru.wav': { id: before['ru.wav'], artist: 'Белая ночь', title: 'Дом у моря' },
    [earlier[1][3]]: { id: before[earlier[1][3]], artist: 'Ida Lark', album: 'Skies' },
    'Long/CD1/1.wav': { id: before['Long/CD1/1.wav'], disc: 1 },
    'Long/CD2/1.wav': { disc: 2 },
    'duet.wav': { albumArtist: null },
  });
  expect((await scan()).text).toContain('0 added, 0 updated, 5 unchanged');
});

describe('playlist-bot scan', () => {
  const scanning = (guildId, changes, ...flags) =>
    runProgram(['scan', '--guild', guildId, '--json', ...flags], { ...app.variables, ...changes });

  it("gives an import's JSON and exit codes", async () => {
    const { guild } = listedServer();
    expect(await scanning(guild.id)).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining('folder is missing'),
    });
    expect(await scanning('7')).toMatchObject({ code: 1, stderr: expect.stringContaining('LIBRARY_GUILDS') });
    write('a.wav', 'Tide');
    const { code, stdout } = await scanning(guild.id, {}, '--replace');
    expect([code, JSON.parse(stdout)]).toEqual([
      0,
      { rows: 1, added: 1, updated: 0, unchanged: 0, repeated: 0, rejected: 0, removed: 0 },
    ]);
  });

  it('scans the sample music into a playground that has no library, as its own worker', async () => {
    await without(app, 'Worker');
    const { stdout } = await scanning(PLAYGROUND_GUILD_ID, {
      MUSIC_DIR: '',
      LIBRARY_GUILDS: '',
      DISCORD_TOKEN: '',
    });
    const { rows, added } = JSON.parse(stdout);
    expect([rows > 2, added]).toEqual([true, rows]);
  });
});

it.skipIf(lacks({ supysonic }, 'scanning a Subsonic server'))(
  'scans a Subsonic server, whose password is in no reply, log or table',
  async () => {
    const { scan, tracks } = listedServer();
    writeSilence(at('Ida Brook/Lamps/02 Salt Lamp.wav'));
    await scan();
    const server = await startSupysonic(MUSIC_DIR);
    onTestFinished(() => Promise.all([server.stop(), app.restartWorker()]));
    await app.restartWorker({ MUSIC_DIR: '', ...server.variables });
    const replies = [await scan()];
    const scanned = await tracks();
    expect(scanned).toMatchObject([{ artist: 'Ida Brook', audio: expect.stringMatching(/^subsonic:/) }]);
    await server.stop();
    replies.push(await scan({ mode: 'replace' }));
    expect(replies[1].text).toMatch(/failed.*cannot be reached/s);
    expect(await tracks()).toEqual(scanned);

    const rows = await Promise.all(
      ['imports', 'catalog_changes', 'blobs'].map((table) =>
        app.store.db.rows(statement(`SELECT * FROM ${table}`)),
      ),
    );
    const cells = rows.flat().flatMap((row) => row.values().map(String));
    expect(JSON.stringify([replies.map(({ history }) => history), app.logs, cells, scanned])).not.toMatch(
      PASSWORD_FORMS,
    );
  },
);

it.each(['replace', 'merge'])(
  'asks a Subsonic server about songs that seem gone, before a %s',
  async (mode) => {
    const { scan, audio } = listedServer();
    const songs = ['a', 'b', 'c', 'd'].map((id) => ({ id, artist: 'Nora Vale', title: id }));
    let [listed, errorFor] = [songs, () => null];
    const { variables } = await mockSubsonic(({ id, songOffset, format }) => {
      if (!id) return { searchResult3: { song: listed.slice(Number(songOffset)) } };
      const code = errorFor(id, format);
      return code === null ? { song: { id } } : { status: 'failed', error: { code } };
    });
    await app.restartWorker({ MUSIC_DIR: '', ...variables });
    onTestFinished(() => app.restartWorker());
    await scan();
    const whole = await audio();

    listed = songs.slice(0, 1);
    expect((await scan({ mode })).text).toMatch(/failed.*left out songs that it still has/s);
    // Its database fails for every song.
    errorFor = () => 0;
    expect((await scan({ mode })).text).toMatch(/failed.*reported error 0/s);
    expect(await audio()).toEqual(whole);

    // One is not found, one has an id that the server cannot read, and one is still described but has no file.
    errorFor = (id, isStream) => ({ a: null, b: 70, c: 10, d: isStream ? 0 : null })[id];
    expect((await scan({ mode })).text).toContain(': done.');
    expect(Object.values(await audio()).filter(Boolean)).toEqual(['subsonic:a']);
  },
);
