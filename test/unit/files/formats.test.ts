import { gzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import writeXlsxFile from 'write-excel-file/node';
import { openTrackFile } from '../../../src/files/track-file.ts';
import { limits, numbered, read, refusalOf, zip } from './reading.ts';

const CSV = 'artist,title\nOwls,Night\nLarks,Dawn\n';
const NAMES = [
  ['Owls', 'Night'],
  ['Larks', 'Dawn'],
];

describe('a list', () => {
  test.each([
    'Owls - Night\n\nLarks – Dawn',
    '1. Owls - Night\n2. Larks - Dawn\n',
    '01 - Owls - Night\n02 - Larks - Dawn\n',
    '[00:00] Owls - Night\n[03:45] Larks - Dawn\n',
    '- Owls - Night\n- Larks - Dawn\n',
    'Artist - Title\nOwls - Night\n"Larks - Dawn"\n',
    'Title - Artist\nNight - Owls\nDawn - Larks\n',
  ])('is read from %j', async (text) => {
    expect(await read(text)).toMatchObject({ names: NAMES, rejected: [] });
  });

  test('keeps commas, numbers and further dashes in names', async () => {
    const { names } = await read('10,000 Owls - Night - Live\n50 Larks, Jay-Z - Dawn\n');
    expect(names).toEqual([
      ['10,000 Owls', 'Night - Live'],
      ['50 Larks, Jay-Z', 'Dawn'],
    ]);
  });

  test('gives lengths and links, and rejects other lines', async () => {
    const { tracks, rejected } = await read(
      'Road trip\nOwls - Night (3:45)\nLarks - Dawn [4:00] https://example.com/d\n',
    );
    expect(tracks).toMatchObject([
      { title: 'Night', seconds: 225 },
      { title: 'Dawn', musicFile: 'https://example.com/d' },
    ]);
    expect(rejected).toMatchObject([{ line: 1, text: 'Road trip' }]);
  });
});

describe('an M3U playlist', () => {
  test('gives names, lengths and locations', async () => {
    const { usable, rejected } = await read(
      [
        '#EXTM3U',
        '#EXTINF:225,Owls, Larks - Night, Again',
        '/music/night.mp3',
        '#EXTINF:-1 group-title="a,b",Larks - Dawn',
        'https://example.com/dawn',
        'C:\\Music\\03 - Wrens - Noon.flac',
        '#EXTINF:10,Untitled',
        'untitled.mp3',
      ].join('\r\n'),
    );
    expect(usable).toMatchObject([
      {
        line: 2,
        track: { artist: 'Owls, Larks', title: 'Night, Again', seconds: 225, musicFile: '/music/night.mp3' },
      },
      { line: 4, track: { artist: 'Larks', seconds: null, musicFile: 'https://example.com/dawn' } },
      { line: 6, track: { artist: 'Wrens', title: 'Noon' } },
    ]);
    expect(rejected).toMatchObject([{ line: 7, text: 'Untitled' }]);
  });

  test.each([
    [
      'title first, as Apple writes it',
      '#EXTM3U\r#EXTINF:9,Night - Owls\r/M/Owls/Birds/01 Night.m4a\r#EXTINF:9,Dawn - Larks\r/M/Compilations/X/02 Dawn.m4a\r',
    ],
    ['only file names', 'Owls - Night.mp3\nfile:///m/Larks%20-%20Dawn.ogg\n'],
    [
      "VirtualDJ's tags",
      '#EXTVDJ:<artist>Owls</artist><title>Night</title>\na.mp3\n#EXTVDJ:<artist>Larks</artist><title>Dawn</title>\nb.mp3\n',
    ],
  ])('is read with %s', async (_, text) => {
    expect((await read(text)).names).toEqual(NAMES);
  });
});

test.each([
  [
    'XSPF',
    '<playlist><title>Mix</title><trackList>\n<track><creator>O &amp; L</creator><title>Night</title><duration>225000</duration></track></trackList></playlist>',
  ],
  [
    'Apple Music',
    '<plist><dict><key>Tracks</key><dict><key>1</key>\n<dict><key>Name</key><string>Night</string><key>Loved</key><true/><key>Artist</key><string>O &#38; L</string><key>Total Time</key><integer>225000</integer></dict></dict><key>Playlists</key><array><dict><key>Name</key><string>Mix</string></dict></array></dict></plist>',
  ],
  [
    'Rekordbox',
    '<DJ_PLAYLISTS><COLLECTION>\n<TRACK Name="Night" Artist="O &amp; L" TotalTime="225"><POSITION_MARK Name="Cue"/></TRACK></COLLECTION><PLAYLISTS><NODE><TRACK Key="1"/></NODE></PLAYLISTS></DJ_PLAYLISTS>',
  ],
  [
    'Traktor',
    '<NML><COLLECTION>\n<ENTRY TITLE="Night" ARTIST="O &amp; L"><ALBUM TITLE="Birds"/><INFO PLAYTIME="225"/></ENTRY></COLLECTION></NML>',
  ],
  [
    'VirtualDJ',
    '<VirtualDJ_Database>\n<Song><Tags Author="O &amp; L" Title="Night"/><Infos SongLength="225.2"/></Song></VirtualDJ_Database>',
  ],
])("reads %s's XML", async (tool, xml) => {
  const { usable, rejected, layout } = await read(`<?xml version="1.0"?>${xml}`);
  expect(usable).toMatchObject([{ line: 2, track: { artist: 'O & L', title: 'Night', seconds: 225 } }]);
  expect(rejected).toEqual([]);
  expect(layout.summary).toContain(tool);
});

describe('a workbook', () => {
  const time = (seconds, format) => ({ value: seconds / 86_400, type: Number, format });

  test('is read from the sheet that holds tracks, by its row numbers', async () => {
    const sheets = [
      { sheet: 'Notes', data: [['Exported today']] },
      {
        sheet: 'Songs',
        data: [
          ['My songs'],
          [],
          [null, 'Artist', 'Title', 'Length'],
          [null, 'A & <B>', 1979, time(225, 'mm:ss')],
        ],
      },
    ];
    const { usable, layout } = await read(await writeXlsxFile(sheets).toBuffer());
    expect(usable).toMatchObject([{ line: 4, track: { artist: 'A & <B>', title: '1979', seconds: 225 } }]);
    expect(layout.summary).toContain('Songs');
  });

  test.each(['h:mm', '[h]:mm:ss'])('gives 3:45 for what was typed so and stored as %s', async (format) => {
    const rows = [
      ['Artist', 'Title', 'Time'],
      ['Owls', 'Night', time(225 * 60, format)],
    ];
    expect((await read(await writeXlsxFile(rows).toBuffer())).tracks[0].seconds).toBe(225);
  });

  test.each([
    ['date1904="1"', 2001],
    ['date1904="true"', 2001],
    ['date1904="false"', 1997],
  ])('with %s counts its days to the year %d', async (setting, year) => {
    const rows = [
      ['Artist', 'Title', 'Released', 'Length'],
      ['Owls', 'Night', { value: 35_600, type: Number, format: 'dd/mm/yyyy' }, time(225, 'mm:ss')],
    ];
    const parts = unzipSync(await writeXlsxFile(rows).toBuffer());
    const workbook = String(Buffer.from(parts['xl/workbook.xml']))
      .replace(/<workbookPr[^>]*>/, '')
      .replace('<sheets>', `<workbookPr ${setting}/><sheets>`);
    const { tracks } = await read(zip({ ...parts, 'xl/workbook.xml': workbook }));
    expect(tracks).toMatchObject([{ year, seconds: 225 }]);
  });

  test('may hold one column of "Artist - Title"', async () => {
    expect((await read(await writeXlsxFile([['Owls - Night'], ['Larks - Dawn']]).toBuffer())).names).toEqual(
      NAMES,
    );
  });
});

describe('an archive', () => {
  test.each([
    ['gzip', gzipSync(CSV)],
    ['zip', zip({ 'export/songs.csv': CSV, '__MACOSX/._songs.csv': 'x', 'cover.jpg': 'x' })],
    ['zip with a list of artists', zip({ 'artists.csv': 'L|Larks\nO|Owls\n', 'songs.csv': CSV })],
    ['zip within gzip', gzipSync(zip({ songs: CSV }))],
  ])('is unpacked: %s', async (_, bytes) => {
    expect((await read(bytes)).names).toEqual(NAMES);
  });
});

const PNG = Buffer.from(
  '89504e470d0a1a0a0000000d49484452000000010000000108060000001f15c4890000000a49444154',
  'hex',
);
const LONG = CSV + 'Owls,Night\n'.repeat(200_000);

test.each([
  ['a PDF', '%PDF-1.7\n1 0 obj\n', /PDF/],
  ['an image', PNG, /an image \(PNG\)/],
  ['an old workbook', Buffer.from(`d0cf11e0a1b11ae1${'0001'.repeat(300)}`, 'hex'), /Save it as \.xlsx/],
  ['a Word document', zip({ '[Content_Types].xml': '<a/>' }), /not an \.xlsx/],
  ['a web page', '<!DOCTYPE html><html><title>A - B</title></html>', /web page/],
  ['prose', 'Dear all\nhere are my songs\n', /not a list of tracks/],
  ['broken XML', '<playlist>\n<trackList>\n</playlist>', /broken on line 3/],
  ['an empty file', '', /empty/],
  ['only a mark and blanks', '\ufeff\r\n \n', /empty/],
  ['only a header', 'artist,title\n', /only a header/],
  ['no usable row', 'artist,title\nOwls,\n', /Line 2, the first: no title/],
  ['a huge cell', `${CSV}Owls,${'夜'.repeat(30_000)}\n`, /Line 4 is longer than 64 KB/],
  ['a line without end', CSV + 'x'.repeat(900_000), /Line 4 is longer than 64 KB/],
  ['a file past the limit', LONG, /is more than 1 MB/],
  ['a gzip that unpacks too large', gzipSync(LONG), /unpacks to more than 1 MB/],
  ['a zip that unpacks too large', zip({ 'a.csv': LONG }), /unpacks to more than 1 MB/],
  ['a gzip cut short', gzipSync(CSV).subarray(0, 30), /damaged or cut short/],
  ['a zip cut short', zip({ 'a.csv': CSV }).subarray(0, 60), /damaged or cut short/],
  ['an empty zip', zip({}), /no list of tracks/],
  ['archives without end', gzipSync(gzipSync(gzipSync(gzipSync(CSV)))), /archive within/],
])('refuses %s, and names the cause', async (_, content, cause) => {
  expect((await refusalOf(content, { limits: { maxBytes: 2 ** 20 } })).message).toMatch(cause);
});

test('progress rises from 0 to 1 over the batches', async () => {
  const bytes = Buffer.from(CSV + numbered(30_000, (n) => `Owls,Song ${n}\n`).join(''));
  const file = await openTrackFile(bytes, { limits });
  const seen = [file.progress()];
  for await (const _ of file.rows()) seen.push(file.progress());
  expect(seen).toEqual([...new Set(seen)].sort());
  expect([seen[0], seen.length > 4, file.progress()]).toEqual([0, true, 1]);
});
