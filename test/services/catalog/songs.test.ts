import { describe, expect, it } from 'vitest';
import { useApp } from '../../support/app.ts';
import { csvFile, ENDED, expectConsistent, importFile, manyRows, serverWith } from '../../support/catalog.ts';
import { formOf, makePlaylist, namesOf, pagesOf, rowsOf, titlesIn } from '../../support/replies.ts';
import { etudes, SONG_ROWS, songsFile } from '../../support/songs.ts';

const app = useApp();

const ALBUM_HEADER = [
  'artist',
  'title',
  'album',
  'album artist',
  'disc number',
  'track number',
  'year',
  'seconds',
  'cover',
];
const COVER = 'https://covers.example/night.jpg';

async function serverOf(file) {
  const server = await serverWith(app);
  expect((await importFile(server.admin, file)).text).toContain(': done.');
  return server;
}

const countsOfFile = async (admin, file, options) =>
  /\d+ added.*repeated/.exec((await importFile(admin, file, options)).text)[0];

const countsOf = (admin, rows, options) => countsOfFile(admin, songsFile(rows), options);

const picturesOf = (reply) =>
  [...JSON.stringify(reply.message.body).matchAll(/"media":\{"url":"([^"]+)"/g)].map(([, url]) => url);

describe('artists', () => {
  it('lists a track under each artist of its credit, and counts artists', async () => {
    const { guild, admin, ann } = await serverOf(songsFile(SONG_ROWS));
    const page = await ann.run('tracks artist', { artist: 'Ben Okoro' });
    expect(rowsOf(page)).toEqual(['Low Water', 'Night Tram', 'Salt Lamp']);
    expect(page.text).toContain('Nora Vale feat. Ben Okoro');
    expect((await ann.run('stats')).text).toContain('18 tracks · 5 artists · 4 genres · 4 albums');
    expect(rowsOf(await ann.run('artists', { letter: 'A' }))).toEqual(['Ash, Oak & Thorn']);
    expect(namesOf(await ann.suggest('tracks artist', 'artist', 'okoro'))).toEqual(['Ben Okoro']);
    expect((await ann.run('tracks artist', { artist: 'Ida Brook;Ben Okoro' })).text).toMatch(/^Ida Brook\n/);

    const card = await ann.run('tracks info', { track: 'Salt Lamp' });
    expect(rowsOf(await card.click('More by Ben Okoro'))).toHaveLength(3);
    expect((await admin.run('catalog export')).files[0].data.toString().trim().split('\n')).toHaveLength(19);
    await expectConsistent(app.store, guild.id);
  });

  it('files a track under the artists that an admin names, until its credit changes', async () => {
    const { guild, admin, ann } = await serverOf(songsFile([['Ash, Oak', 'Duet', 'Two', 'Folk', 60]]));
    const saved = await (await formOf(admin.run('catalog edit', { track: 'Duet' }))).submit();
    await (await formOf(saved.click('Edit cover and artists'), 'Edit cover and artists')).submit({
      artists: 'Ash; Oak',
    });
    expect(rowsOf(await ann.run('artists', { letter: 'O' }))).toEqual(['Oak']);
    await expectConsistent(app.store, guild.id);

    await (await formOf(admin.run('catalog edit', { track: 'Duet' }))).submit({ artist: 'Ash' });
    expect(await expectConsistent(app.store, guild.id)).toMatchObject([{ artist: 'Ash', artists: [] }]);
  });
});

describe('albums', () => {
  const compilation = [
    ['Ida Brook', 'Closer', 'Night Songs', 'Various Artists', 2, 1, 1999, 100],
    ['Ben Okoro', 'Tenth', 'Night Songs', 'Various Artists', 1, 10, 1991, 100],
    ['Nora Vale', 'Unnumbered', 'Night Songs', 'Various Artists', 1, '', '', ''],
    ['Nora Vale', 'Second', 'Night Songs', 'Various Artists', 1, 2, 1995, 100, COVER],
  ];

  it('keeps a compilation together, in disc and track order, with its year, length and cover', async () => {
    const { ann } = await serverOf(csvFile(compilation, ALBUM_HEADER));
    const album = await ann.run('tracks album', { album: 'night songs' });
    expect(rowsOf({ raw: album.raw.replace(/^\d-/gm, '') })).toEqual([
      'Second',
      'Tenth',
      'Unnumbered',
      'Closer',
    ]);
    expect(album.text).toContain('Various Artists · 1999 · 4 tracks · 5:00 · 1 of unknown length');
    expect(album.text).toContain('2-1. Closer');
    const card = await album.select('Second');
    expect(card.text).toContain('Nora Vale · Night Songs · 1995');
    expect([album, card].map(picturesOf)).toEqual([[COVER], [COVER]]);
    expect((await card.click('Album')).text).toBe(album.text);
    for (const albums of [
      await album.click('More albums'),
      await ann.run('albums', { artist: 'various artists' }),
    ])
      expect(albums.text).toMatch(/^Albums of Various Artists\n1 album/);
    expect((await ann.run('albums', { artist: 'Nora Vale' })).text).toContain('has no album of their own');
  });

  it("keeps two artists' albums of one name apart, and leads from an artist to theirs", async () => {
    const { ann } = await serverOf(songsFile(SONG_ROWS));
    const choices = await ann.suggest('tracks album', 'album', 'greatest');
    expect(namesOf(choices).sort()).toEqual([
      'Greatest Hits — Ash, Oak & Thorn',
      'Greatest Hits — Ben Okoro',
    ]);
    for (const { name, value } of choices) {
      const [picked, pasted] = await Promise.all(
        [value, name].map((album) => ann.run('tracks album', { album })),
      );
      expect(rowsOf(picked)).toEqual([name.includes('Ben') ? 'Low Water' : 'Amber Lane']);
      expect(pasted.text).toBe(picked.text);
    }
    expect((await ann.run('tracks album', { album: 'Greatest Hits' })).text).toContain('More than one album');
    expect((await ann.run('tracks album', { album: 'zzzzzz' })).text).toContain('No album matches');

    const albums = await (await ann.run('tracks artist', { artist: 'Nora Vale' })).click('Albums');
    expect(rowsOf(albums)).toEqual(['Shorelines']);
    expect(rowsOf(await albums.click('Tracks'))).toEqual(['Glass Tide', 'Night Tram', 'Tin Kite']);
    expect(rowsOf(await ann.run('tracks search', { query: 'shorelines' }))).toHaveLength(3);
  });

  it('adds a song without a question, though an album has its name too', async () => {
    const { ann } = await serverOf(
      songsFile([
        ['A', 'Rainfall', 'One'],
        ['A', 'Rainfall', 'Two'],
        ['B', 'Other', 'Rainfall'],
      ]),
    );
    expect((await ann.run('playlist add', { track: 'rainfall' })).text).toContain('Added Rainfall by A');
  });

  it('pages through many albums, a long album and a long artist, within the limits of a message', async () => {
    const numbers = Array.from({ length: 45 }, (_, n) => n + 1);
    const long = 'ß'.repeat(400);
    const { ann } = await serverOf(
      csvFile(
        numbers.flatMap((n) => [
          ['Many', `Song ${n}`, `Volume ${n}`],
          [long, `${n} ${long}`, long, '', '', n, '', '', COVER],
        ]),
        ALBUM_HEADER,
      ),
    );
    const albums = await (await ann.run('tracks artist', { artist: 'Many' })).click('Albums');
    expect((await pagesOf(albums)).flat()).toEqual(numbers.map((n) => `Volume ${n}`));
    expect((await pagesOf(await ann.run('albums'))).flat()).toHaveLength(46);
    const tracks = await pagesOf(await (await ann.run('albums')).click('Tracks'));
    expect(tracks.flat().map((title) => Number.parseInt(title, 10))).toEqual(numbers);
  });

  it('follows hand edits and their undo, and survives export and import', async () => {
    const { guild, admin, ann } = await serverOf(csvFile(compilation, ALBUM_HEADER));
    const before = await expectConsistent(app.store, guild.id);
    const edit = async (label, fields) => {
      const unchanged = await (await formOf(admin.run('catalog edit', { track: 'Closer' }))).submit();
      return (await formOf(unchanged.click(label), label)).submit(fields);
    };
    expect((await edit('Edit album', { year: '99' })).text).toContain(
      '“99” is no year. Write a number from 1000',
    );
    expect((await edit('Edit cover and artists', { cover: 'http://nas/a.jpg' })).text).toContain(
      'Give a public https:// link',
    );
    const moved = await edit('Edit album', {
      album: 'Solo',
      albumArtist: '',
      year: '2001',
      disc: '',
      trackNumber: '7',
    });
    expect((await ann.run('albums')).text).toMatch(
      /Various Artists · 1995 · 3 tracks.*Ida Brook · 2001 · 1 track/s,
    );
    await expectConsistent(app.store, guild.id);
    await moved.click('Undo');
    expect(await expectConsistent(app.store, guild.id)).toEqual(before);

    const copy = await serverOf((await admin.run('catalog export')).files[0]);
    expect(await expectConsistent(app.store, copy.guild.id)).toEqual(before);
  });
});

describe('order and spelling', () => {
  it('puts numbers in order of value, in lists and sorts', async () => {
    const { ann } = await serverOf(songsFile([...SONG_ROWS, ['10 Years', 'A'], ['2 Days', 'B']]));
    const inOrder = etudes(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12);
    expect((await pagesOf(await ann.run('tracks artist', { artist: 'Ivo Lind' }))).flat()).toEqual(inOrder);
    expect((await pagesOf(await ann.run('tracks genre', { genre: 'Classical' }))).flat()).toEqual(inOrder);
    expect(rowsOf(await ann.run('artists', { letter: '#' }))).toEqual(['2 Days', '10 Years']);
    await makePlaylist(ann, 'Studies', etudes(10, 2, 1));
    await ann.run('playlist sort', { playlist: 'Studies', by: 'title' });
    expect(await titlesIn(ann, 'Studies')).toEqual(etudes(1, 2, 10));
  });

  it('lists a genre once, under whichever spelling is commonest now', async () => {
    const { guild, admin, ann } = await serverOf(songsFile(SONG_ROWS));
    expect(rowsOf(await ann.run('genres'))).toEqual(['Classical', 'Folk', 'Hip Hop', 'Pop']);
    expect((await ann.run('tracks genre', { genre: 'hip-hop' })).text).toMatch(/^Hip Hop\n4 tracks/);
    const more = await importFile(
      admin,
      songsFile([
        ['X', 'One', '', 'HipHop'],
        ['X', 'Two', '', 'HipHop'],
      ]),
    );
    expect(rowsOf(await ann.run('genres'))).toContain('HipHop');
    await (await more.click('Undo')).until(ENDED);
    await expect.poll(async () => rowsOf(await ann.run('genres'))).toContain('Hip Hop');
    await expectConsistent(app.store, guild.id);
  });

  it('shows what differs between rows that would read the same', async () => {
    const { ann } = await serverOf(
      csvFile(
        [
          ['Quay Trio', 'Pier', 'One', '', '', 1, '', 100],
          ['Quay Trio', 'Pier', 'One', '', '', 5, '', 100],
          ['Quay Trio', 'Pier', 'Two', '', '', 1, '', 100],
          ['Quay Trio', 'Alone', 'Two', '', '', 2, '', 100],
        ],
        ALBUM_HEADER,
      ),
    );
    const reply = await ann.run('tracks artist', { artist: 'Quay Trio' });
    expect(reply.text.match(/^Quay Trio · .*1:40/gm).sort()).toEqual([
      'Quay Trio · 1:40',
      'Quay Trio · One · track 1 · 1:40',
      'Quay Trio · One · track 5 · 1:40',
      'Quay Trio · Two · 1:40',
    ]);
    expect(new Set(reply.selects[0].options.map(({ label, description }) => label + description)).size).toBe(
      4,
    );
    expect(new Set(namesOf(await ann.suggest('tracks info', 'track', 'pier'))).size).toBe(3);
  });
});

// Beside many tracks, a small file is compared by look-ups instead of a scan.
describe.each([0, 400])('the same track, beside %i others', (others) => {
  const start = () => serverWith(app, manyRows(others));
  const [first, slow, last] = [
    ['Halcyon', 'Allegro', 'Concertos', '', 185],
    ['Halcyon', 'Largo', 'Concertos', '', 130],
    ['Halcyon', 'Allegro', 'Concertos', '', 284],
  ];

  it('keeps movements of one name apart, in whatever order and number they come again', async () => {
    const { guild, admin } = await start();
    expect(await countsOf(admin, [first, slow, last, first])).toBe(
      '3 added, 0 updated, 0 unchanged, 1 repeated',
    );
    const tracks = await expectConsistent(app.store, guild.id);
    expect(await countsOf(admin, [last, slow, first])).toBe('0 added, 0 updated, 3 unchanged, 0 repeated');
    expect(await countsOf(admin, [last])).toBe('0 added, 0 updated, 1 unchanged, 0 repeated');
    expect(await expectConsistent(app.store, guild.id)).toEqual(tracks);
    expect(await countsOf(admin, [first.with(4, 400)])).toBe('1 added, 0 updated, 0 unchanged, 0 repeated');
    expect(await countsOf(admin, [slow.with(4, 400)])).toBe('0 added, 1 updated, 0 unchanged, 0 repeated');
    expect(await expectConsistent(app.store, guild.id)).toHaveLength(others + 4);
  });

  it('takes a row for the track with its names and length, where one of them lacks the album', async () => {
    const { guild, admin } = await start();
    const row = (title, album, seconds) => ['Nora feat. Ben', title, album, '', seconds];
    await countsOf(admin, [row('Filed', 'Tides', 125), row('Loose', '', 200)]);
    const ids = (await expectConsistent(app.store, guild.id)).map(({ id }) => id);
    const rows = [row('Filed', '', 125), row('Loose', 'Tides', 201)];
    expect(await countsOf(admin, rows)).toBe('0 added, 1 updated, 1 unchanged, 0 repeated');
    expect(await countsOf(admin, rows)).toBe('0 added, 0 updated, 2 unchanged, 0 repeated');
    expect(await countsOf(admin, [row('Filed', '', 125), row('Filed', 'Tides', 125)])).toBe(
      '0 added, 0 updated, 1 unchanged, 1 repeated',
    );
    expect((await expectConsistent(app.store, guild.id)).map(({ id }) => id)).toEqual(ids);

    const apart = [row('Filed', 'Best Of', 125), row('Loose', '', 300)];
    expect(await countsOf(admin, apart)).toBe('2 added, 0 updated, 0 unchanged, 0 repeated');
    expect(await countsOf(admin, apart)).toBe('0 added, 0 updated, 2 unchanged, 0 repeated');
    expect(await expectConsistent(app.store, guild.id)).toHaveLength(others + 4);
  });
});

it.each([
  [
    'the track had no length',
    [['X', '']],
    [
      ['', 200],
      ['', 112],
    ],
  ],
  [
    'another row corrects its length',
    [['X', 101]],
    [
      ['X', 124],
      ['', 100],
    ],
  ],
  [
    'a namesake is left over',
    [
      ['', 124],
      ['Y', ''],
    ],
    [
      ['', 100],
      ['', 200],
    ],
  ],
  [
    'a namesake gains an album',
    [
      ['X', 100],
      ['', 200],
      ['', 124],
    ],
    [
      ['', 101],
      ['Y', 124],
    ],
  ],
  [
    'a later row leaves the track that an earlier one fits',
    [
      ['Y', 101],
      ['X', 200],
      ['', 200],
    ],
    [
      ['X', 100],
      ['', 112],
      ['Y', 200],
    ],
  ],
  [
    'two tracks are equally near a numbered row',
    [
      ['', 124],
      ['X', 200],
      ['Y', 200],
    ],
    [
      ['X', 112, 1],
      ['', 200, 2],
    ],
  ],
  [
    'a row without an album would give a track the number of another row',
    [['X', 130, 2]],
    [
      ['', 120, 3],
      ['X', '', 3],
      ['X', 120, 1],
    ],
  ],
])('changes nothing when a file of namesakes comes again, though %s', async (_, stored, imported) => {
  const fileOf = (takes) =>
    csvFile(
      takes.map(([album, seconds, number = '']) => ['A', 'T', album, seconds, number]),
      ['artist', 'title', 'album', 'seconds', 'track number'],
    );
  const { admin } = await serverOf(fileOf(stored));
  await countsOfFile(admin, fileOf(imported));
  expect(await countsOfFile(admin, fileOf(imported))).toMatch(/^0 added, 0 updated/);
});

describe('the same song', () => {
  const takes = [
    ['The Otters', 'Bell', 'Live at the Pier', 'Rock', 370],
    ['The Otters', 'Bell', 'Shifts', 'Rock', 235],
  ];

  it('matches the rows of a playlist file, and lists those that match nothing', async () => {
    const { ann } = await serverOf(songsFile([...SONG_ROWS, ...takes]));
    const reply = await ann.run('playlist import', {
      name: 'File',
      file: songsFile([
        ['Nora Vale', 'Glass Tide - Remastered 2009'],
        ['Nora Vale', 'Night Tram (feat. Ben Okoro)'],
        ['Ida Brook, Ben Okoro', 'Salt Lamp'],
        ['Ash Oak and Thorn', 'amber lane'],
        ['Otters', 'Bell'],
        ['Nora Vale', '=Tin Kite (Live)', '', '', 182],
        ['Nobody', ''],
      ]),
    });
    expect(reply.text).toContain('5 matched the catalogue, 1 kept');
    expect(reply.files.map(({ name }) => name)).toEqual(['rejected-rows.csv', 'unmatched-rows.csv']);
    expect(reply.files[1].data.toString()).toContain("7,Nora Vale,'=Tin Kite (Live),,3:02");
    const shown = await ann.run('playlist show', { playlist: 'File' });
    expect(rowsOf(shown).slice(0, 5)).toEqual([
      'Glass Tide',
      'Night Tram',
      'Salt Lamp',
      'Amber Lane',
      'Bell',
    ]);
    expect(shown.text).toContain('The Otters · 3:55');
  });

  it('is what dedupe removes, and what was already there', async () => {
    const { ann } = await serverWith(app);
    const rows = [
      ['Quay Trio', 'Interlude', 'One', '', 41],
      ['Quay Trio', 'Interlude', 'One', '', 97],
      ['Quay Trio', 'Long Pier', 'One', '', 180],
      ['Quay Trio', 'Long Pier - 2009 Remaster', 'One', '', 180],
      ['Quay Trio', 'Long Pier (Live)', 'One', '', 180],
    ];
    const reply = await ann.run('playlist import', { name: 'Mix', file: songsFile(rows) });
    expect(reply.files).toEqual([]);
    expect((await ann.run('playlist add', { track: 'own:The Quay Trio - Long Pier' })).text).toContain(
      'now in it 3 times',
    );
    expect((await ann.run('playlist add', { track: 'own:Others - Long Pier' })).text).not.toContain(
      'already',
    );
    expect((await ann.run('playlist dedupe', { playlist: 'Mix' })).text).toContain('Removed 2 duplicates');
    expect(await titlesIn(ann, 'Mix')).toEqual([
      'Interlude',
      'Interlude',
      'Long Pier',
      'Long Pier (Live)',
      'Long Pier',
    ]);
  });
});
