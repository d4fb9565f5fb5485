import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import writeXlsxFile from 'write-excel-file/node';
import { openTrackFile } from '../../../src/files/track-file.ts';
import { ColumnsUnclear } from '../../../src/files/types.ts';
import { limits, numbered, read, refusalOf, zip } from './reading.ts';

const NAMES = [
  ['The Owls', 'Stand by Night'],
  ['Ida Lark', 'Early Dawn'],
];
const [ONE, TWO] = ['aaaaaaaaaaa', 'bbbbbbbbbbb'].map((id) => `https://www.youtube.com/watch?v=${id}`);
const CSV = 'artist,title\nThe Owls,Stand by Night\nIda Lark,Early Dawn\n';

describe('a sign-up sheet', () => {
  const sheet = (header) => `${header}\nKim Lee,Stand by Night,The Owls\nAlex,Early Dawn,Ida Lark\n`;

  test.each([
    'Name,Song Request,Artist',
    'Name,Which song do you want to hear?,Band',
    'Name,Your song,Who sings it?',
    'Name,Favourite track,Artist',
    'Name,Musikwunsch,Interpret',
    'Singer,Title,Original Artist',
    'Singer Name,Song choice,Artist',
    'Song requested by,Name,Artist',
  ])('has no member among its names: %s', async (header) => {
    expect((await read(sheet(header))).names).toEqual(NAMES);
  });

  test.each([
    ['Name,Karaoke song,Artist\nKim,Early Dawn,Ida Lark\nAlex,Stand by Night,The Owls', 'title could be'],
    [sheet('Performer,Song,Original Artist'), 'artist could be'],
  ])('asks in a doubt: %j', async (text, reason) => {
    const refusal = await refusalOf(text);
    expect(refusal).toBeInstanceOf(ColumnsUnclear);
    expect(refusal.message).toContain(reason);
  });

  test.each([
    'Name,Artist,Original Artist\nStand by Night,The Owls,X Y\nEarly Dawn,Ida Lark,Z',
    'Name,Artist,Favourite song\nStand by Night,The Owls,yes\nEarly Dawn,Ida Lark,no',
    'Name,Singer,Why this song?\nStand by Night,The Owls,It is good\nEarly Dawn,Ida Lark,For Kim',
  ])('is not seen in a table of tracks: %j', async (text) => {
    expect((await read(text)).names).toEqual(NAMES);
  });
});

describe('a typed list', () => {
  test.each([
    'Stand by Night by The Owls\nEarly Dawn by Ida Lark',
    '1) “Stand by Night”, by The Owls\n2) "Early Dawn" by Ida Lark',
    'The Owls: Stand by Night\nIda Lark: "Early Dawn"',
    'The Owls - Stand by Night (Official Lyric Video) [HD]\nIda Lark - Early Dawn | Official Audio',
    'ytsearch:The Owls - Stand by Night\nscsearch: Ida Lark - Early Dawn',
  ])('is read from %j', async (text) => {
    expect(await read(text)).toMatchObject({ names: NAMES, rejected: [] });
  });

  test.each([
    `${ONE} The Owls - Stand by Night\n<${TWO}> | Ida Lark - Early Dawn`,
    `1. ${ONE} - The Owls: Stand by Night\n2. ${TWO} - Ida Lark: Early Dawn`,
    `Stand by Night by The Owls (${ONE})\nEarly Dawn by Ida Lark: ${TWO}`,
  ])('keeps the links of %j', async (text) => {
    const { names, tracks } = await read(text);
    expect([names, tracks.map(({ musicFile }) => musicFile)]).toEqual([NAMES, [ONE, TWO]]);
  });

  test('is turned round where its last side repeats, and says so', async () => {
    const { names, layout } = await read('Dusk - Live - Owls\nNoon - Larks\nDawn - Owls\nNight - Larks');
    expect(names.slice(0, 2)).toEqual([
      ['Owls', 'Dusk - Live'],
      ['Larks', 'Noon'],
    ]);
    expect(layout.notes.join()).toContain('"Title - Artist"');
  });

  test.each([
    ['Owls - Intro', 'Larks - Intro', 'Wrens - Intro'],
    ['Owls - Night - Live', 'Larks - Dawn - Live', 'Wrens - Noon - Live'],
    ['Owls - Night', 'Owls - Night', 'Owls - Night'],
    ['Owls - Song 1', 'Larks - Song 2', ...numbered(40, (n) => `Band ${n} - Song ${n}`)],
  ])('is left as it is: %s', async (...lines) => {
    expect((await read(lines.join('\n'))).names[0][0]).toBe('Owls');
  });

  test.each(['port: 8080\nhost: example', 'Artist: Owls\nTitle: Night\nArtist: Larks\nTitle: Dawn'])(
    'is not seen in %j',
    async (text) => {
      expect((await refusalOf(text)).message).toContain('not a list of tracks');
    },
  );

  test('keeps a pipe within a credit', async () => {
    const { names } = await read('title,artist\nOwls | Larks - Night,\nLarks - Dawn,');
    expect(names[0]).toEqual(['Owls | Larks', 'Night']);
  });
});

describe('an export', () => {
  const listen = ([artist_name, track_name]) =>
    JSON.stringify({
      track_metadata: {
        artist_name,
        track_name,
        release_name: 'Skies',
        additional_info: { duration_ms: 200_000, artist_names: ['Other'], release_artist_name: 'Other' },
      },
    });

  test("of ListenBrainz has albums and lengths, in a zip of months with the account's details", async () => {
    const months = { 'listens/2020/9.jsonl': NAMES, 'listens/2020/10.jsonl': NAMES };
    const files = Object.entries(months).map(([name, names]) => [name, names.map(listen).join('\n')]);
    const { names, tracks } = await read(
      zip({ 'user.json': '{"user_id": 7}', ...Object.fromEntries(files) }),
    );
    expect(names).toEqual([...NAMES, ...NAMES]);
    expect(tracks[0]).toMatchObject({ album: 'Skies', seconds: 200 });
  });

  test('of several files has a playlist for each, and names a file that is of no use', async () => {
    const bytes = zip({ 'Road_Trip.csv': CSV, 'Empty.csv': 'a,b\n1,2\n', 'Calm.txt': 'Wrens - Noon' });
    const rows = [];
    for await (const batch of (await openTrackFile(bytes, { limits })).playlistRows()) rows.push(...batch);
    expect(rows.map(({ playlist, row }) => [playlist.name, row.track?.title ?? row.text])).toEqual([
      ['Road Trip', 'Stand by Night'],
      ['Road Trip', 'Early Dawn'],
      ['Empty', 'Empty.csv'],
      ['Calm', 'Noon'],
    ]);
  });

  test('of several packed files is refused, since each could unpack to the limit', async () => {
    const { message } = await refusalOf(zip({ 'a.csv.gz': gzipSync(CSV), 'b.csv': CSV }));
    expect(message).toMatch(/a\.csv\.gz, b\.csv.*read only alone/);
  });

  test("of YouTube Music's history leaves out other videos and removed ones", async () => {
    const entry = (header, title, name) => ({ header, title, titleUrl: ONE, subtitles: name && [{ name }] });
    const { names, rejected } = await read(
      JSON.stringify([
        entry('YouTube', 'Watched How to fix a tap', 'Plumbing'),
        entry('YouTube Music', 'Watched Stand by Night', 'The Owls - Topic'),
        entry('YouTube Music', 'Ida Lark - Early Dawn (Official Video) angesehen', 'IdaLarkVEVO'),
        entry('YouTube Music', 'Watched a video that has been removed'),
      ]),
    );
    expect(names).toEqual(NAMES);
    expect(rejected.map(({ reason }) => reason)).toEqual([
      'a video, not a track',
      'a search or a removed video, not a track',
    ]);
  });

  test('of Red has names, lengths and links', async () => {
    const info = { isSeekable: true, author: 'Ida Lark', length: 95_000, title: 'Early Dawn', uri: ONE };
    expect((await read(JSON.stringify({ name: 'x', tracks: [{ track: 'QA', info }] }))).tracks).toMatchObject(
      [{ artist: 'Ida Lark', title: 'Early Dawn', seconds: 95, musicFile: ONE }],
    );
  });

  test("of Apple has the track's number, and not the album's count", async () => {
    const text = 'Title,Artist,Track Count On Album,Track Number On Album\nNight,Owls,12,7';
    expect((await read(text)).tracks[0].trackNumber).toBe(7);
  });

  test('to a workbook gives a merged cell to each of its rows, and to no other', async () => {
    const cells = (...values) => values.map((value) => value && { value });
    const rows = [
      cells('Artist', 'Title'),
      [{ value: 'Owls', rowSpan: 2 }, { value: 'Night' }],
      cells(null, 'Dusk'),
      cells(null, 'Noon'),
    ];
    const { names, rejected } = await read(await writeXlsxFile(rows).toBuffer());
    expect([names.join(), rejected[0].reason]).toEqual(['Owls,Night,Owls,Dusk', 'no artist']);
  });
});

test.each([
  CSV,
  'The Owls - Stand by Night\nIda Lark - Early Dawn',
  zip({ 'a.csv': CSV, 'b.csv': 'artist,title\n', 'c.csv': CSV }),
])('artists and titles are swapped on request, in format %#', async (content) => {
  const { names } = await read(content, { columns: { swap: true } });
  expect(names.slice(0, 2)).toEqual(NAMES.map((pair) => pair.toReversed()));
});

test.each([
  `${ONE}\n${TWO}`,
  `Video link,Added\n${ONE},2020-01-01\n${TWO},2020-01-02`,
  `#EXTM3U\n${ONE}\n${TWO}`,
])('bare links are for a playlist alone: %j', async (text) => {
  const { tracks, rejected } = await read(text, { takesBareLinks: true });
  expect([tracks.map(({ musicFile }) => musicFile), rejected]).toEqual([[ONE, TWO], []]);
  expect((await refusalOf(text)).message).toContain('only a link, which /playlist import takes');
});

test('a refusal calls no workbook a text, and denies no header', async () => {
  const workbook = await writeXlsxFile([[{ value: 'Night' }], [{ value: 'Dawn' }]]).toBuffer();
  expect((await refusalOf(workbook)).message).toMatch(/^This table has only one column/);
  expect((await refusalOf('Wer,Was\nOwls,Night\nLarks,Dawn')).message).toContain(
    'cannot tell from the first row',
  );
});
