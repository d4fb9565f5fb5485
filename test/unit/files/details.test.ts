import { stringify } from 'csv-stringify/sync';
import { describe, expect, test } from 'vitest';
import writeXlsxFile from 'write-excel-file/node';
import { numbered, read } from './reading.ts';

const COVER = 'https://example.com/birds.jpg';
const DETAILS = { albumArtist: 'Owls', year: 1997, disc: 2, trackNumber: 3, cover: COVER };
const NONE = { artists: [], albumArtist: null, year: null, disc: null, trackNumber: null, cover: null };

const rowWith = async (cells, options = {}) =>
  (await read(stringify([{ Artist: 'Owls', Title: 'Night', ...cells }], { header: true }), options))
    .usable[0];

// biome-ignore format: one language a line
test.each([
  "Track Name|Artist URI(s)|Artist Name(s)|Album Artist URI(s)|Album Artist Name(s)|Album Release Date|Album Image URL|Disc Number|Track Number",
  "Track-Name|Künstler-URI(s)|Künstlername(n)|Album-Künstler-URI(s)|Album-Künstlername(n)|Veröffentlichungsdatum des Albums|Album-Bild-URL|Disc-Nummer|Track-Nummer",
  "Nombre de la canción|URI(s) del artista|Nombre(s) del artista|URI(s) del artista del álbum|Nombre(s) del artista del álbum|Fecha de lanzamiento del álbum|URL de la imagen del álbum|Número de disco|Número de la canción",
  "Nom du titre|URI(s) de l'artiste|Nom(s) de l'artiste|URI(s) de l'artiste de l'album|Nom(s) de l'artiste de l'album|Date de sortie de l'album|URL de l'image de l'album|Numéro de disque|Numéro du titre",
  "Nome della traccia|URI dell'artista|Nome dell'artista|URI dell'artista dell'album|Nome dell'artista dell'album|Data di rilascio dell'album|URL dell'immagine dell'album|Numero del disco|Numero della traccia",
  "Nummernaam|Artiest-URI|Naam van artiest|Artiest-URI van het album|Naam van artiest op het album|Releasedatum van het album|Album afbeelding-URL|Schijfnummer|Nummernummer",
  "Nome da faixa|URI(s) do artista|Nome(s) do artista|URI(s) do artista do álbum|Nome(s) do artista do álbum|Data de lançamento do álbum|URL da imagem do álbum|Número do disco|Número da faixa",
  "Låtens namn|Artistens URI|Artistens namn|Albumartistens URI|Albumartistens namn|Albumets releasedatum|Albumets bild-URL|Skivnummer|Låtnummer",
  "Parça Adı|Sanatçı URI|Sanatçı Adı|Albümdeki Sanatçı URI|Albümdeki Sanatçı Adı|Albüm Çıkış Tarihi|Albüm Resim URL'si|Disk Numarası|Parça Numarası",
  "Όνομα κομματιού|URI καλλιτέχνη/ων|Όνομα/τα καλλιτέχνη|URI καλλιτέχνη/ων άλμπουμ|Όνομα/τα καλλιτέχνη άλμπουμ|Ημερομηνία κυκλοφορίας άλμπουμ|URL εικόνας άλμπουμ|Αριθμός δίσκου|Αριθμός κομματιού",
  "トラック名|アーティストURI|アーティスト名|アルバムアーティストURI|アルバムアーティスト名|アルバム発売日|アルバム画像URL|ディスク番号|トラック番号",
  "اسم الأغنية|روابط الفنانين (URI)|أسماء الفنانين|روابط فناني الألبوم (URI)|أسماء فناني الألبوم|تاريخ إصدار الألبوم|رابط صورة الألبوم|رقم القرص|رقم الأغنية",
  "曲目名称|艺人 URI|艺人名称|专辑艺人 URI|专辑艺人名称|专辑发行日期|专辑封面 URL|光盘编号|曲目编号",
  "曲目名稱|藝人 URI|藝人名稱|專輯藝人 URI|專輯藝人名稱|專輯發行日期|專輯封面 URL|光碟編號|曲目編號",
])("reads Exportify's %s", async (header) => {
  const ids = 'spotify:artist:a, spotify:artist:b';
  const row = ['Night', ids, 'Owls, Wren\\, Jr.', ids, 'Wren\\, Jr., Larks', '1997-05-01', COVER, 2, 3];
  expect((await read(stringify([header.split('|'), row]))).tracks).toMatchObject([
    { ...DETAILS, artist: 'Owls, Wren, Jr.', artists: ['Owls', 'Wren, Jr.'], albumArtist: 'Wren, Jr.; Larks' },
  ]);
});

describe('separate artists', () => {
  const ONE = ['Owls, Larks & Wrens', '20,000 Owls'];

  test.each([
    ['Owls,Larks', 'a,b', ['Owls', 'Larks']],
    ['Wren, Jr.,20,000 Owls', 'a,b', ['Wren, Jr.', '20,000 Owls']],
    ['Owls feat. Wrens, Larks, OWLS', 'a, b, c', ['Owls', 'Wrens', 'Larks']],
    ['Wren, Jr.;Owls', 'a,b', []],
    ['Wren, Jr., Owls', 'a, b', []],
    ['here,there', 'a', []],
    ...ONE.map((name) => [name, 'a', []]),
  ])('of %j with the ids %j are %j', async (Artist, ids, artists) => {
    expect((await rowWith({ Artist, 'Artist IDs': ids })).track.artists).toEqual(artists);
  });

  test('without ids end only at a comma that exportify.net wrote', async () => {
    const credits = ['Wren, Jr.,Owls', ...ONE].map((credit) => ['Night', credit]);
    const { tracks } = await read(stringify([['Track Name', 'Artist Name(s)'], ...credits]));
    expect(tracks.map(({ artists }) => artists)).toEqual([['Wren, Jr.', 'Owls'], [], []]);
  });

  test('end at no comma in a file that has semicolons between them', async () => {
    const { tracks } = await read('Track Name,Artist Name(s)\nA,Owls;Larks\nB,"here,there"\n');
    expect(tracks).toMatchObject([NONE, NONE]);
  });

  test('are found in an Exportify file whose ids were removed', async () => {
    const { tracks } = await read('Track Name,Artist Name(s),Track Duration (ms)\nA,"Owls, Larks",225000\n');
    expect(tracks[0].artists).toEqual(['Owls', 'Larks']);
  });

  test.each(['Owls, Larks', 'Owls,Larks', 'Owls feat. Larks', "['Owls']"])(
    'are not listed for %j in any other table',
    async (Artist) => {
      expect((await rowWith({ Artist })).track.artists).toEqual([]);
    },
  );

  test('come from a quoted list', async () => {
    const { track } = await rowWith({ Artist: "['Owls', 'Wren, Jr.']", 'Album Artists': '["A", "B"]' });
    expect(track).toMatchObject({ artists: ['Owls', 'Wren, Jr.'], albumArtist: 'A; B' });
  });

  test('come from numbered columns, and one that is too long is left out', async () => {
    const { usable } = await read(
      `Song Title,Artist Name 1,Artist Name 2,Artist Name 3\nA,Owls,Larks,\nB,Owls,,\nC,Owls,,${'x'.repeat(21)}\n`,
      { limits: { maxFieldLength: 20 } },
    );
    expect(usable).toMatchObject([
      { track: { artist: 'Owls', artists: ['Owls', 'Larks'] } },
      { track: NONE },
      { track: NONE, warning: expect.stringContaining('longer than 20') },
    ]);
  });
});

describe('a table', () => {
  test.each([
    ['Year', '1997.0', { year: 1997 }],
    ['Released', '5/31/1997', { year: 1997 }],
    ['release_date', '19970531', { year: 1997 }],
    ['Год', '1997', { year: 1997 }],
    ['年', '１９９７年', { year: 1997 }],
    ['Date', '1997', { year: 1997 }],
    ['Track', '03', { trackNumber: 3 }],
    ['Track #', '3/12', { trackNumber: 3 }],
    ['Titelnummer', '3', { trackNumber: 3 }],
    ['discnumber', '2 of 2', { disc: 2 }],
    ['Artwork', COVER, { cover: COVER }],
    ['Compilation', '1', { albumArtist: 'Various Artists' }],
  ])('gives %s %j', async (header, value, details) => {
    expect((await rowWith({ [header]: value })).track).toMatchObject({ ...NONE, ...details });
  });

  test.each([
    ...['#', 'Index', 'No.', 'Nummer', 'Position', 'Track Count', 'Total Tracks', 'Number of Discs'].map(
      (header) => [header, '3'],
    ),
    ...['Added At', 'Date Modified', 'Date Added', 'Date'].map((header) => [header, '2020-05-01']),
    ['Artist Image URL', COVER],
    ['Cover', 'folder.jpg'],
    ['Album Artist', 'N/A'],
    ['Compilation', '0'],
    ['Year', '0000'],
  ])('takes nothing from %s %j, and does not warn', async (header, value) => {
    const row = await rowWith({ [header]: value });
    expect([row.track, row.warning]).toMatchObject([NONE, undefined]);
  });

  test('keeps a row with bad values, and says which', async () => {
    const { usable } = await read(`Artist,Title,Year,Disc\n${'A,B,1997,1\n'.repeat(2)}A,C,3997,1000\n`);
    expect(usable[2]).toMatchObject({ track: NONE, warning: expect.stringMatching(/"3997".*"1000"/) });
  });

  test('warns of a release date that has no whole year', async () => {
    expect((await rowWith({ 'Release Date': '5/31/97' })).warning).toContain('the year "5/31/97"');
  });

  test('gives no album artist from the column that is its artist', async () => {
    expect((await read('Album Artist,Title\nOwls,Night\n')).tracks).toMatchObject([NONE]);
  });

  test.each([
    ['counts on from album to album', (n) => `Album ${n},${n}`, null],
    ['never repeats', (n) => `Album ${n},${(n * 7) % 31}`, null],
    ['counts within one album', (n) => `Birds,${n}`, 1],
    ['starts again with each album', (n) => `Album ${Math.ceil(n / 3)},${((n - 1) % 3) + 1}`, 1],
  ])('judges a "Track No" that %s', async (_, cells, first) => {
    const rows = numbered(30, (n) => `Owls,Night,${cells(n)}\n`).join('');
    expect((await read(`Artist,Title,Album,Track No\n${rows}`)).tracks[0].trackNumber).toBe(first);
  });

  test('in a workbook gives the year of a date', async () => {
    const date = { value: new Date('1997-05-01'), type: Date, format: 'dd/mm/yy' };
    const rows = [
      ['Artist', 'Title', 'Release Date', 'Track'],
      ['Owls', 'Night', date, 3],
    ];
    const { tracks } = await read(await writeXlsxFile(rows).toBuffer());
    expect(tracks).toMatchObject([{ year: 1997, trackNumber: 3 }]);
  });
});

const plist = (keys) =>
  `<plist><dict><dict><dict><key>Name</key><string>Night</string><key>Artist</key><string>Owls</string>${keys}</dict></dict></dict></plist>`;
const xspf = (tracks) =>
  `<playlist><image>${COVER}</image><trackList>${tracks.map((more) => `<track><creator>Owls</creator><title>Night</title>${more}</track>`).join('')}</trackList></playlist>`;

test.each([
  ['XSPF', xspf([`<image>${COVER}</image><trackNum>3</trackNum>`]), { cover: COVER, trackNumber: 3 }],
  [
    'XSPF that numbers its entries',
    xspf(numbered(9, (n) => `<album>Album ${n}</album><trackNum>${n}</trackNum>`)),
    {},
  ],
  [
    'iTunes',
    plist(
      '<key>Album Artist</key><string>Owls</string><key>Compilation</key><true/><key>Year</key><integer>1997</integer><key>Release Date</key><date>2009-01-01T12:00:00Z</date><key>Disc Number</key><integer>2</integer><key>Track Number</key><integer>3</integer>',
    ),
    { ...DETAILS, cover: null },
  ],
  ['an iTunes compilation', plist('<key>Compilation</key><true/>'), { albumArtist: 'Various Artists' }],
  [
    'Rekordbox',
    '<DJ_PLAYLISTS><COLLECTION><TRACK Name="Night" Artist="Owls" Year="1997" DiscNumber="0" TrackNumber="3"/></COLLECTION></DJ_PLAYLISTS>',
    { year: 1997, trackNumber: 3 },
  ],
  [
    'Traktor',
    '<NML><COLLECTION><ENTRY TITLE="Night" ARTIST="Owls"><ALBUM TRACK="3"/><INFO IMPORT_DATE="2020/1/1" RELEASE_DATE="1997/1/1"/></ENTRY></COLLECTION></NML>',
    { year: 1997, trackNumber: 3 },
  ],
  [
    'VirtualDJ',
    '<VirtualDJ_Database><Song><Tags Author="Owls" Title="Night" Year="1997" TrackNumber="03"/></Song></VirtualDJ_Database>',
    { year: 1997, trackNumber: 3 },
  ],
  ['M3U', `#EXTM3U\n#EXTINF:9,Owls - Night\n#EXTIMG:${COVER}\na.mp3\n`, { cover: COVER }],
  ['M3U with a picture of its own', `#EXTM3U\n#EXTIMG:${COVER}\n#EXTINF:9,Owls - Night\na.mp3\n`, {}],
  [
    "VirtualDJ's M3U",
    '#EXTVDJ:<artist>Owls</artist><title>Night</title><year>1997</year>\na.mp3\n',
    { year: 1997 },
  ],
])('reads the details of %s', async (_, text, details) => {
  const [row] = (await read(text)).usable;
  expect([row.track, row.warning]).toMatchObject([{ ...NONE, ...details }, undefined]);
});
