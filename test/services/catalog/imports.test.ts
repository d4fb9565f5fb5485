import { randomUUID } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { statement } from '../../../src/data/cassandra/statement.ts';
import { ALL_BUCKETS } from '../../../src/data/catalog/track-rows.ts';
import { useApp } from '../../support/app.ts';
import { csvFile, ENDED, expectConsistent, importFile, manyRows, serverWith } from '../../support/catalog.ts';
import { formOf, makePlaylist, rowsOf } from '../../support/replies.ts';

const app = useApp({ MAX_WAITING_IMPORTS: '2', MAX_CATALOG_TRACKS: '8000' });

const tracksOf = (guild) => expectConsistent(app.store, guild.id);
const brief = (tracks) =>
  tracks.map(({ artist, title, genres, seconds }) => [artist, title, genres.join('+'), seconds]);
const undo = async (admin) => (await admin.run('catalog undo')).until(ENDED);
const WITH_IDS = ['track_id', 'artist', 'track'];

describe('/catalog import', () => {
  it('counts each row once, returns rejected rows, and /catalog status tells the same', async () => {
    const { guild, admin } = await serverWith(app, [
      ['A', 'Same', 'Pop', 100],
      ['A', 'Longer', 'Pop', 100],
    ]);
    const rows = [
      ['A', 'Same', 'Pop', 100],
      ['A', 'Longer', '', 200],
      ['B', 'New', 'Rock'],
      ['b', ' NEW ', 'Jazz', 50],
      ['', 'No artist'],
    ];
    const reply = await importFile(admin, csvFile(rows));
    expect(reply.history.some((text) => /[█░]{16} \d+%/.test(text))).toBe(true);
    for (const { text, files } of [
      reply,
      await admin.run('catalog status'),
      await (await admin.run('catalog history')).click('Details'),
    ]) {
      expect(text).toContain('5 rows: 1 added, 1 updated, 1 unchanged, 1 repeated, 1 rejected');
      expect(parse(files[0].data, { bom: true, columns: true })).toMatchObject([
        { line: '6', reason: expect.stringContaining('artist') },
      ]);
    }
    expect(brief(await tracksOf(guild))).toEqual([
      ['A', 'Longer', 'Pop', 200],
      ['B', 'New', 'Rock+Jazz', 50],
      ['A', 'Same', 'Pop', 100],
    ]);
    expect((await admin.run('catalog history')).text).toMatch(
      /2 requests[\s\S]*1 added, 1 updated[\s\S]*@Admin/,
    );
  });

  it("reads the tutorial's songs.csv, and writes nothing when it comes again", async () => {
    const { guild, admin } = await serverWith(app);
    const id = randomUUID();
    const file = {
      name: 'songs.csv',
      data: `track_id|genre|artist|track|track_length_in_seconds|music_file\n${id}|folk|The Owls|Air|225|a.mp3\n`,
    };
    await importFile(admin, file);
    const catalog = await app.store.catalogs.current(guild.id);
    const select = statement(
      'SELECT WRITETIME(details) FROM track_by_id WHERE catalog_id = ? AND bucket IN ?',
      catalog.catalogId,
      ALL_BUCKETS,
    );
    const writeTimes = JSON.stringify(await app.store.db.rows(select));
    for (const mode of ['merge', 'replace'])
      expect((await importFile(admin, file, { mode })).text).toContain('0 added, 0 updated, 1 unchanged');
    expect([
      await app.store.catalogs.current(guild.id),
      JSON.stringify(await app.store.db.rows(select)),
    ]).toEqual([catalog, writeTimes]);
    expect(await tracksOf(guild)).toEqual([
      {
        id,
        artist: 'The Owls',
        title: 'Air',
        album: null,
        genres: ['folk'],
        seconds: 225,
        musicFile: 'a.mp3',
        ...{ artists: [], albumArtist: null, year: null, disc: null, trackNumber: null, cover: null },
        audio: null,
      },
    ]);
  });

  // The filler decides whether the file is compared by look-ups or by a scan.
  it.each([0, 400])(
    'matches by id, then by name, then by the id that a name gave (%i other tracks)',
    async (filler) => {
      const { guild, admin } = await serverWith(app, [...manyRows(filler), ['X', 'Old name']]);
      const id = randomUUID();
      await importFile(
        admin,
        csvFile(
          [
            [id, 'X', 'Has id'],
            ['', 'x', 'has ID'],
          ],
          WITH_IDS,
        ),
      );
      const ofX = async () => (await tracksOf(guild)).filter(({ artist }) => artist === 'X');
      const [, original] = await ofX();
      await (await formOf(admin.run('catalog edit', { track: original.id }))).submit({ title: 'New name' });

      const file = csvFile([
        ['X', 'Has id', 'Pop'],
        ['X', 'New name', 'Pop'],
        ['X', 'Old name', 'Pop'],
      ]);
      expect((await importFile(admin, file)).text).toContain('1 added, 2 updated');
      expect((await importFile(admin, file)).text).toContain('3 unchanged');
      expect(await ofX()).toMatchObject([
        { id, title: 'Has id' },
        { id: original.id, title: 'New name' },
        { title: 'Old name' },
      ]);
      expect((await importFile(admin, csvFile([[id, 'Y', 'Renamed']], WITH_IDS))).text).toContain(
        '0 added, 1 updated',
      );
      expect((await tracksOf(guild)).find((track) => track.id === id)).toMatchObject({
        artist: 'Y',
        genres: ['Pop'],
      });
    },
  );

  it.each([
    ['a PDF', Buffer.from('%PDF-1.7\n%\xe2\xe3\n1 0 obj\n', 'latin1'), /PDF/],
    ['an empty file', '', /empty/],
    ['a quote never closed', 'artist,title\nA,One\nB,"Two\nC,Three\n', /[Ll]ine 3/],
    ['too many tracks', csvFile(manyRows(8001)).data, /at most 8,000 tracks/],
  ])('refuses %s, and changes nothing', async (_, data, reason) => {
    const { guild, admin } = await serverWith(app, manyRows(2));
    const before = await app.store.catalogs.current(guild.id);
    const { text } = await importFile(admin, { name: 'file.csv', data }, { mode: 'replace' });
    expect(text).toContain('failed. The catalogue is as it was.');
    expect(text).toMatch(reason);
    expect(await app.store.catalogs.current(guild.id)).toEqual(before);
  });

  it('previews what it found, and imports at the press of a button', async () => {
    const { guild, admin } = await serverWith(app, manyRows(3));
    const file = {
      name: 'a.csv.gz',
      data: gzipSync('Title;Artist;Duration\nSong 0;Artist 0;1:40\nFresh;Face;3:45\n'),
    };
    const reply = await importFile(admin, file, { mode: 'replace', preview: true });
    expect(reply.text).toMatch(
      /1 added, 1 updated[\s\S]*2 tracks not in the file[\s\S]*semicolons.*artist: Artist[\s\S]*Artist: Face · Title: Fresh · 3:45/,
    );
    expect(await tracksOf(guild)).toHaveLength(3);
    await (await reply.click('Import')).until(/: done/);
    expect(brief(await tracksOf(guild))).toEqual([
      ['Face', 'Fresh', '', 225],
      ['Artist 0', 'Song 0', '', 100],
    ]);
  });

  it('asks for columns that it cannot tell, however wide the file', async () => {
    const { guild, admin } = await serverWith(app);
    const line = (title, artist) => [title, ...Array.from({ length: 28 }, (_, n) => n), artist].join('|');
    const reply = await importFile(admin, {
      name: 'bare.txt',
      data: `${line('Waterloo', 'ABBA')}\n${line('Help', 'Beatles')}\n`,
    });
    expect(reply.text).toContain('Column 1: Waterloo | Help');
    await reply.select('Title: Column 1');
    await reply.click('More columns');
    await reply.select('Artist: Column 30');
    await (await reply.click('Import')).until(/: done/);
    expect(brief(await tracksOf(guild))).toEqual([
      ['Beatles', 'Help', '', null],
      ['ABBA', 'Waterloo', '', null],
    ]);
  });
});

describe('who may manage the catalogue', () => {
  it('is checked by the bot: admins, and the curators that they name', async () => {
    const { guild, admin, ann } = await serverWith(app, manyRows(1));
    const role = guild.role('DJs');
    const curator = guild.member({ roles: [role] });
    const file = csvFile([['A', 'B']]);
    const tries = {
      import: { file },
      add: { artist: 'A', title: 'B' },
      edit: { track: 'song' },
      remove: { track: 'song' },
    };
    for (const command of [
      'import',
      'status',
      'cancel',
      'history',
      'undo',
      'export',
      'clear',
      'curators',
      'add',
      'edit',
      'remove',
    ]) {
      expect((await curator.run(`catalog ${command}`, tries[command])).text, command).toContain(
        'needs the Manage Server permission',
      );
    }
    const named = await admin.run('catalog curators', { role });
    expect(named.text).toContain('Server Settings → Integrations');
    expect((await importFile(curator, file)).text).toContain('1 added');
    for (const reply of [await ann.run('catalog clear'), await curator.run('catalog curators', { role })])
      expect(reply.text).toContain('needs the Manage');
    await named.click('Remove curators');
    expect((await curator.run('catalog clear')).text).toContain('needs the Manage');
  });
});

describe('while no worker runs', () => {
  it('imports wait up to the limit, can be cancelled, and a late result still arrives', async () => {
    const [open, closed] = [await serverWith(app, manyRows(1)), await serverWith(app)];
    closed.guild.allowBot(0n);
    await app.worker.stop();
    const upload = ({ admin }, title) => admin.run('catalog import', { file: csvFile([['A', title]]) });
    const [cancelled, late, unheard] = [
      await upload(open, 'Cancelled'),
      await upload(open, 'Late'),
      await upload(closed, 'Unheard'),
    ];
    expect((await upload(open, 'Too many')).text).toContain('2 imports waiting, which is the limit');
    expect((await open.ann.run('playlist add', { track: 'Song 0' })).text).toContain('Added');
    await open.admin.run('catalog cancel');
    for (const reply of [late, unheard]) reply.expireToken();
    await app.restartWorker();

    await cancelled.until(/cancelled\. The catalogue is as it was/);
    await expect
      .poll(() => open.guild.channelMessages.map(({ text }) => text))
      .toEqual([expect.stringContaining('1 added')]);
    expect((await tracksOf(open.guild)).map(({ title }) => title)).toEqual(['Late', 'Song 0']);
    await expect.poll(() => app.store.jobs.noticesFor(closed.guild.id, closed.admin.id)).toHaveLength(1);
    const next = await closed.admin.run('genres');
    await expect.poll(() => next.followUps[0]?.text).toContain('1 added');
    await expect.poll(() => app.store.jobs.noticesFor(closed.guild.id, closed.admin.id)).toEqual([]);
  });
});

describe('/catalog undo', () => {
  const changes = {
    'a merge': (admin) =>
      importFile(
        admin,
        csvFile([
          ['Artist 0', 'Song 0', 'Jazz', 5],
          ['New', 'Tune'],
        ]),
      ),
    'a merge too large to write in place': (admin) =>
      importFile(admin, csvFile(manyRows(7000, { genre: () => 'Jazz' }))),
    'a replace': (admin) => importFile(admin, csvFile([['New', 'Tune']]), { mode: 'replace' }),
    'a clear': async (admin) => (await admin.run('catalog clear')).until(ENDED),
  };

  it.each(Object.keys(changes))(
    'reverses %s, and keeps later hand edits and all playlist entries',
    async (kind) => {
      const { guild, admin, ann } = await serverWith(app, manyRows(12));
      await makePlaylist(ann, 'Mix', ['Song 0']);
      const playlist = async () => (await ann.run('playlist show', { playlist: 'Mix' })).text;
      const [before, shown, { catalogId }] = [
        await tracksOf(guild),
        await playlist(),
        await app.store.catalogs.current(guild.id),
      ];
      await changes[kind](admin);
      expect(await tracksOf(guild)).not.toEqual(before);
      expect((await app.store.catalogs.current(guild.id)).catalogId === catalogId).toBe(kind === 'a merge');
      expect(await playlist()).toBe(shown);
      await admin.run('catalog add', { artist: 'Hand', title: 'Zmade' });
      expect((await undo(admin)).text).toContain('1 track edited by hand since');
      expect(await tracksOf(guild)).toEqual([...before, expect.objectContaining({ title: 'Zmade' })]);
      expect(rowsOf(await ann.run('tracks search', { query: 'hand zmade' }))).toEqual(['Zmade']);

      await undo(admin);
      expect(brief(await tracksOf(guild))).toEqual([['Hand', 'Zmade', '', null]]);
      expect((await admin.run('catalog undo')).text).toContain('no import or clear from the last 7 days');
      expect(await playlist()).toBe(shown);
    },
  );

  it('keeps a track as it was edited by hand, and an old button undoes nothing', async () => {
    const { guild, admin } = await serverWith(app, manyRows(2));
    const older = await importFile(admin, csvFile([['Z', 'Older']]));
    await importFile(admin, csvFile(manyRows(2, { genre: () => 'Jazz' })));
    await (await formOf(admin.run('catalog edit', { track: 'Song 1' }))).submit({ length: '9' });
    expect((await older.click('Undo')).text).toContain('no longer the latest');
    await undo(admin);
    expect(brief(await tracksOf(guild)).slice(1)).toEqual([
      ['Artist 0', 'Song 0', 'Rock', 100],
      ['Artist 0', 'Song 1', 'Jazz', 9],
    ]);
  });

  it('builds a new catalogue once small changes add up to too many tombstones', async () => {
    const { guild, admin } = await serverWith(app, manyRows(4500));
    const catalogs = [];
    for (const genre of ['A', 'B', 'C', 'D']) {
      await importFile(admin, csvFile(manyRows(4500, { genre: () => genre })));
      catalogs.push((await app.store.catalogs.current(guild.id)).catalogId);
    }
    expect(catalogs.map((id) => id === catalogs[0])).toEqual([true, true, true, false]);
    expect(await tracksOf(guild)).toHaveLength(4500);
  });
});

describe('/catalog export', () => {
  it('round-trips awkward text with the same ids, and no cell is a formula', async () => {
    const titles = ['Yes, "No"', 'Años 夜', '=1+1', "'Til Dawn", '@SUM(A1)', '-1'];
    const source = await serverWith(
      app,
      titles.map((title) => [title, title, 'Pop, Rock', 61]),
    );
    const tracks = await tracksOf(source.guild);
    expect(tracks.map(({ title }) => title)).toEqual(titles.toSorted());
    const [file] = (await source.admin.run('catalog export')).files;
    expect(
      parse(file.data, { bom: true })
        .flat()
        .filter((cell) => /^[=+\-@]/.test(cell)),
    ).toEqual([]);
    const target = await serverWith(app);
    await importFile(target.admin, file);
    expect(await tracksOf(target.guild)).toEqual(tracks);
  });

  it('comes in parts that each import, when it is too large to attach', async () => {
    const [source, target] = [await serverWith(app, manyRows(1500)), await serverWith(app)];
    app.discord.limitAttachments(20_000);
    const reply = await source.admin.run('catalog export');
    await app.bot.router.idle();
    app.discord.limitAttachments(10 * 2 ** 20);
    const files = [reply, ...reply.followUps].flatMap((part) => part.files);
    expect(files.length).toBeGreaterThan(1);
    for (const file of files) await importFile(target.admin, file);
    expect(await tracksOf(target.guild)).toEqual(await tracksOf(source.guild));
  });
});
